package io.typedmodbus.processor;

import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.annotation.Numbering;
import io.typedmodbus.annotation.WriteFunction;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;

/**
 * The attributes of {@code ModbusDevice}.
 *
 * @param identification the objects that are set, by id
 */
record Settings(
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

  /** Wire addresses, both included. */
  record Unreadable(Table table, int first, int last) {}

  static final Settings DEFAULT =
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
