package io.typedmodbus.device.layout;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.pdu.Table;
import io.typedmodbus.pdu.internal.Check;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** All of a device's fields, laid out, and the limits of its requests. Immutable. */
public final class DeviceTree {
  public final String name;
  public final Group root;
  public final List<Leaf> leaves = new ArrayList<>();
  public final List<Repeat> counted = new ArrayList<>();
  public final boolean mergeWrites;
  public final boolean maskWrite;
  public final boolean countsFromOne;
  private final Map<Table, Space> spaces = new EnumMap<>(Table.class);

  public DeviceTree(String name, Structure structure, DeviceSpec spec) {
    this.name = name;
    mergeWrites = spec.mergeWrites;
    maskWrite = spec.maskWrite;
    countsFromOne = spec.countsFromOne;
    root = new Group(null, "", Seat.NONE, 0, structure);
    root.visit(this::register);
    for (Table table : Table.values()) {
      boolean bits = table.holdsBits();
      ReadLimits limits =
          new ReadLimits(bits ? spec.maxBits : spec.maxRegisters, bits ? 1 : spec.alignment);
      List<Leaf> inTable = leaves.stream().filter(leaf -> leaf.table == table).toList();
      BitSet unreadable = spec.unreadable.getOrDefault(table, new BitSet());
      spaces.put(table, new Space(table, inTable, limits, spec.maxGap, unreadable));
    }
  }

  private void register(Node node) {
    if (node instanceof Leaf leaf) {
      leaf.index = leaves.size();
      String factor = leaf.field.scaleFactor();
      leaf.factor = factor.isEmpty() ? null : leaf.lookUp(factor);
      leaves.add(leaf);
      if (leaf.factor != null) {
        leaf.factor.dependants.add(leaf);
      }
    } else if (node instanceof Repeat repeat && repeat.isCounted()) {
      repeat.resolve();
      repeat.counter().dependants.add(repeat);
      counted.add(repeat);
    }
  }

  public Space space(Table table) {
    return requireNonNull(spaces.get(table));
  }

  /** Refuses a base at which the device would not fit, or not be aligned. */
  public int checkBase(int base) {
    int end =
        leaves.stream()
            .filter(leaf -> leaf.countedItem == null)
            .mapToInt(leaf -> leaf.end)
            .max()
            .orElse(0);
    Check.range("the base address of " + name, base, 0, 0x10000 - end);
    int alignment = space(Table.HOLDING_REGISTERS).limits.alignment();
    if (base % alignment != 0) {
      throw new IllegalArgumentException(
          "the base address of "
              + name
              + " must be a multiple of its alignment, "
              + alignment
              + ", but is "
              + base);
    }
    return base;
  }
}
