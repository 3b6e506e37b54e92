package io.typedmodbus.device;

import io.typedmodbus.annotation.WriteFunction;
import io.typedmodbus.internal.Bytes;
import io.typedmodbus.internal.Log;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a master's write into checked values for a served object's fields. Guarded by its lock. */
final class MapWriter {
  /** A field's new value. */
  record Change(Leaf leaf, @Nullable Object before, @Nullable Object after) {}

  /**
   * The bytes behind a value that arrived in part, and may not be a whole character or number yet.
   */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Draft(@Nullable Object value, byte[] bytes) {}

  private final Layout<?> layout;
  private final Map<Leaf, Draft> drafts = new HashMap<>();
  boolean mergePartial;

  MapWriter(Layout<?> layout) {
    this.layout = layout;
  }

  /**
   * Returns the changes, in order of address, without applying them.
   *
   * @param mask the bits of each register that are written
   */
  List<Change> decode(Object model, Table table, int start, int[] values, int mask) {
    List<Leaf> leaves = targets(model, layout.space(table), start, start + values.length, mask);
    Map<Leaf, Change> changes = new HashMap<>();
    // Scale factors first, since the same request may bring their values.
    Stream.concat(
            leaves.stream().filter(leaf -> leaf.factor == null),
            leaves.stream().filter(leaf -> leaf.factor != null))
        .forEachOrdered(
            leaf -> {
              Leaf factor = leaf.factor;
              int exponent =
                  factor == null
                      ? 0
                      : Leaf.exponentOf(
                          changes.containsKey(factor)
                              ? changes.get(factor).after
                              : factor.valueIn(model));
              changes.put(leaf, decode(model, leaf, start, values, mask, exponent));
            });
    return leaves.stream().map(changes::get).toList();
  }

  /** Returns the fields that the write reaches, after refusing any fault in its addresses. */
  private List<Leaf> targets(Object model, Space space, int start, int end, int mask) {
    List<Leaf> targets = new ArrayList<>();
    int reached = start;
    int writableBits = 0;
    for (int i = space.firstReaching(space.writable, start);
        i < space.writable.length && space.writable[i].address < end;
        i++) {
      Leaf leaf = space.writable[i];
      if (leaf.end <= start) {
        continue;
      }
      if (leaf.address > reached || !MapReader.exists(leaf, model)) {
        throw Refusal.illegalAddress();
      }
      reached = Math.max(reached, leaf.end);
      int from = Math.max(0, start - leaf.address);
      int to = Math.min(end, leaf.end) - leaf.address;
      int bits = bitsOf(leaf, from, to);
      writableBits |= bits;
      if ((bits & mask) != 0) {
        if (!mergePartial && !isWhole(leaf, space, from, to)) {
          throw Refusal.illegalAddress();
        }
        targets.add(leaf);
      }
    }
    // A mask write that aims only at read-only or unmapped bits would be confirmed and lost.
    if (reached < end || (mask != 0 && mask != 0xFFFF && (writableBits & mask) == 0)) {
      throw Refusal.illegalAddress();
    }
    return targets;
  }

  private static int bitsOf(Leaf leaf, int from, int to) {
    return IntStream.range(from, to).map(leaf.codec::mask).reduce(0, (a, b) -> a | b);
  }

  private static boolean isWhole(Leaf leaf, Space space, int from, int to) {
    int granule = leaf.codec.granule();
    boolean comesInParts =
        leaf.codec.isArray()
            || leaf.width() > space.mostInWrite
            || leaf.field.writeFunction == WriteFunction.SINGLE;
    return comesInParts
        ? from % granule == 0 && to % granule == 0
        : (bitsOf(leaf, 0, from) | bitsOf(leaf, to, leaf.width())) == 0;
  }

  private Change decode(Object model, Leaf leaf, int start, int[] values, int mask, int exponent) {
    int from = Math.max(0, start - leaf.address);
    int to = Math.min(start + values.length, leaf.end) - leaf.address;
    boolean partial = to - from < leaf.width() || mask != 0xFFFF;
    Object before = leaf.valueIn(model);
    byte[] bytes = new byte[2 * leaf.width()];
    Draft draft = drafts.get(leaf);
    if (partial && draft != null && Objects.equals(draft.value, before)) {
      bytes = draft.bytes.clone();
    } else if (partial) {
      MapReader.encode(leaf, model, bytes, 0, 0, leaf.width());
    }
    for (int i = from; i < to; i++) {
      Bytes.put16(
          bytes,
          2 * i,
          (Bytes.u16(bytes, 2 * i) & ~mask) | (values[leaf.address + i - start] & mask));
    }
    try {
      Object after = leaf.codec.accept(before, bytes, 0, exponent, from, to);
      if (partial && after instanceof String) {
        drafts.put(leaf, new Draft(after, bytes));
      }
      return new Change(leaf, before, after);
    } catch (IllegalArgumentException e) {
      Log.debug("Refused a write of " + layout.name + "." + leaf.path + ": " + e.getMessage());
      throw Refusal.illegalValue();
    }
  }
}
