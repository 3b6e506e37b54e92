package io.typedmodbus.device;

import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.Refusal;
import io.typedmodbus.slave.RegisterSpan;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns a served object's fields into registers. Guarded by its map's lock. */
final class MapReader {
  /** The bytes behind a text that arrived in part, and may end in the middle of a character. */
  @SuppressWarnings("ArrayRecordComponent") // never compared
  private record Draft(String text, byte[] bytes) {}

  private final Layout<?> layout;
  private final Map<Leaf, Draft> drafts = new HashMap<>();
  private byte[] scratch = {};
  private Group.@Nullable Run lastRun;
  boolean unmappedAsZero;

  MapReader(Layout<?> layout) {
    this.layout = layout;
  }

  /** Fills a span; straight from the object if it is just the run that the last read had too. */
  void read(Object model, Table table, int start, RegisterSpan span) {
    Group.Run run = lastRun;
    if (run != null
        && run.address() == start
        && run.end() == start + span.count()
        && run.table() == table) {
      run.encoder().copy(model, span.array(), span.arrayOffset());
    } else {
      int at = read(model, table, start, span.count());
      System.arraycopy(scratch, at, span.array(), span.arrayOffset(), 2 * span.count());
    }
  }

  /** Returns where in {@link #bytes} the cells of the addresses now lie, two bytes each. */
  int read(Object model, Table table, int start, int count) {
    Space space = layout.space(table);
    int end = start + count;
    // With margins, so that a field which the read starts or ends inside can be encoded whole.
    int origin = 2 * space.widest;
    if (scratch.length < 2 * origin + 2 * count) {
      scratch = new byte[2 * origin + 2 * count];
    }
    Leaf[] leaves = space.readable;
    int reached = start;
    for (int i = space.firstReaching(leaves, start);
        i < leaves.length && leaves[i].address < end;
        i++) {
      Leaf leaf = leaves[i];
      if (leaf.end <= start) {
        continue;
      }
      if (leaf.address > reached) {
        blankGap(space, reached, leaf.address, origin - 2 * start);
        reached = leaf.address;
      }
      int at = origin + 2 * (leaf.address - start);
      Group.Run run = leaf.run;
      Object owner =
          run == null || leaf.address < start || run.end() > end
              ? null
              : run.owner().valueIn(model);
      if (run != null && owner != null && exists(leaf, model)) {
        run.encoder().copy(owner, scratch, at);
        lastRun = run.owner().parent == null ? run : null;
        i += run.fields() - 1;
        reached = run.end();
        continue;
      }
      int stop = Math.min(end, leaf.end);
      if (stop > reached) {
        Arrays.fill(scratch, origin + 2 * (reached - start), origin + 2 * (stop - start), (byte) 0);
        reached = stop;
      }
      if (exists(leaf, model)) {
        encode(leaf, model, scratch, at, Math.max(0, start - leaf.address), stop - leaf.address);
      } else if (!unmappedAsZero && end > space.limits.alignUp(leaf.address)) {
        // Beyond the count, and no mere padding of what comes before.
        throw Refusal.illegalAddress();
      }
    }
    if (reached < end) {
      blankGap(space, reached, end, origin - 2 * start);
    }
    return origin;
  }

  byte[] bytes() {
    return scratch;
  }

  private void blankGap(Space space, int from, int to, int positionOfZero) {
    for (int address = from; address < to && !unmappedAsZero; address++) {
      if (address < 0 || !space.coverable.get(address)) {
        throw Refusal.illegalAddress();
      }
    }
    Arrays.fill(scratch, positionOfZero + 2 * from, positionOfZero + 2 * to, (byte) 0);
  }

  /** Returns false for a field in a repetition beyond the count that the model holds. */
  static boolean exists(Leaf leaf, Object model) {
    Group item = leaf.countedItem;
    return item == null || item.index < Repeat.countOf(item.repeat().counter().valueIn(model));
  }

  /** Keeps the bytes of a text that was written in part; null for one that was written whole. */
  void noteText(Leaf leaf, String text, byte @Nullable [] bytes) {
    drafts.compute(leaf, (unused, earlier) -> bytes == null ? null : new Draft(text, bytes));
  }

  void encode(Leaf leaf, Object model, byte[] bytes, int at, int from, int to) {
    int exponent = leaf.factor == null ? 0 : Leaf.exponentOf(leaf.factor.valueIn(model));
    Object value = leaf.valueIn(model);
    Draft draft = value instanceof String ? drafts.get(leaf) : null;
    if (draft != null && draft.text.equals(value)) {
      System.arraycopy(draft.bytes, 0, bytes, at, draft.bytes.length);
      return;
    }
    try {
      leaf.codec.encodePart(value, bytes, at, exponent, from, to);
    } catch (IllegalArgumentException e) {
      throw new IllegalStateException(
          "the field " + leaf.path + " cannot be served: " + e.getMessage(), e);
    }
  }
}
