package io.typedmodbus.device.layout;

import io.typedmodbus.pdu.Table;
import io.typedmodbus.pdu.internal.Functions;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;

/** The limits of a device's requests, as they are collected. */
public final class DeviceSpec {
  public final Map<Table, BitSet> unreadable = new EnumMap<>(Table.class);
  public final Map<Table, BitSet> reserved = new EnumMap<>(Table.class);
  public final Map<Table, BitSet> enron = new EnumMap<>(Table.class);

  /** The last address of each range that is read whole, by its first. */
  public final Map<Table, Map<Integer, Integer>> whole = new EnumMap<>(Table.class);

  public int maxRegisters = Functions.MAX_READ_REGISTERS;
  public int maxBits = Functions.MAX_READ_BITS;
  public int maxGap;
  public boolean countsFromOne;
  public int alignment = 1;
  public boolean mergeWrites = true;
  public boolean maskWrite = true;
}
