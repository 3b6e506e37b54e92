package io.typedmodbus.processor.model;

import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.annotation.Numbering;
import io.typedmodbus.annotation.WriteFunction;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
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
    List<Area> areas,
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

  /**
   * What is special about some addresses; in lower case, its name in attributes and in the runtime.
   */
  public enum Trait {
    RESERVED,
    WHOLE,
    ENRON;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Wire addresses with a trait, both included. */
  public record Area(Trait trait, Table table, int first, int last) {}

  public BitSet addressesThatAre(Trait trait, Table table) {
    BitSet addresses = new BitSet();
    areas.stream()
        .filter(area -> area.trait == trait && area.table == table)
        .forEach(area -> addresses.set(area.first, area.last + 1));
    return addresses;
  }

  private boolean has(Trait trait) {
    return areas.stream().anyMatch(area -> area.trait == trait);
  }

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
        areas,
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
    broken.put("range that is read whole", block.has(Trait.WHOLE) && !has(Trait.WHOLE));
    broken.put("Enron range", block.has(Trait.ENRON) && !has(Trait.ENRON));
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
          List.of(),
          WriteFunction.AUTO,
          true,
          true,
          Collections.emptySortedMap());
}
