package io.typedmodbus.processor.model;

import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.annotation.Numbering;
import io.typedmodbus.annotation.WriteFunction;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The attributes of {@code ModbusDevice}.
 *
 * @param identification the objects that are set, by id
 */
public record Settings(
    Numbering numbering,
    Endianness order,
    int maxRegisters,
    int maxBits,
    int maxGap,
    int alignment,
    List<Unreadable> unreadable,
    WriteFunction writeFunction,
    boolean mergeWrites,
    boolean maskWrite,
    SortedMap<Integer, String> identification) {

  /**
   * Wire addresses, both included.
   *
   * @param yields whether a subclass states ranges of its own, and so may map some of this one
   */
  public record Unreadable(Table table, int first, int last, boolean yields) {}

  /** Returns these settings without the unreadable addresses that yield to fields. */
  public Settings yieldingTo(Structure root) {
    if (unreadable.stream().noneMatch(Unreadable::yields) || root.size() > Structure.MOST_FIELDS) {
      return this;
    }
    List<Placed> fields = Placed.allOf(root);
    List<Unreadable> kept = new ArrayList<>();
    for (Unreadable range : unreadable) {
      BitSet left = new BitSet();
      left.set(range.first, range.last + 1);
      fields.stream()
          .filter(
              placed ->
                  range.yields
                      && placed.field().table() == range.table
                      && placed.field().isReadable())
          .forEach(placed -> left.clear(placed.address(), placed.end()));
      for (int first = left.nextSetBit(0);
          first >= 0;
          first = left.nextSetBit(left.nextClearBit(first))) {
        kept.add(new Unreadable(range.table, first, left.nextClearBit(first) - 1, false));
      }
    }
    return new Settings(
        numbering,
        order,
        maxRegisters,
        maxBits,
        maxGap,
        alignment,
        kept,
        writeFunction,
        mergeWrites,
        maskWrite,
        identification);
  }

  /** Returns the name of a limit that a block states and this device would break, or null. */
  public @Nullable String firstLimitLooserThan(Settings block) {
    Map<String, Boolean> broken = new TreeMap<>();
    broken.put("maxRegisters", block.maxRegisters < maxRegisters);
    broken.put("maxBits", block.maxBits < maxBits);
    broken.put("alignment", alignment % block.alignment != 0);
    broken.put(
        "unreadable range", !block.unreadable.isEmpty() && unreadable.isEmpty() && maxGap > 0);
    broken.put("mergeWrites", mergeWrites && !block.mergeWrites);
    broken.put("maskWrite", maskWrite && !block.maskWrite);
    return broken.entrySet().stream()
        .filter(Map.Entry::getValue)
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(null);
  }

  public static final Settings DEFAULT =
      new Settings(
          Numbering.ZERO_BASED,
          Endianness.BIG_ENDIAN,
          125,
          2000,
          0,
          1,
          List.of(),
          WriteFunction.AUTO,
          true,
          true,
          Collections.emptySortedMap());
}
