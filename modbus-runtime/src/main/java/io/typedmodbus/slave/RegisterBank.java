package io.typedmodbus.slave;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.pdu.Table;
import io.typedmodbus.pdu.internal.Check;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;

/**
 * Plain memory for a slave: a simulator, or a scratch area beside a register map. An address exists
 * once it has been set or added; others answer exception 02. Bits are the values 0 and 1.
 * Thread-safe: each call and each request holds the bank's monitor.
 */
public final class RegisterBank extends TableHandler {
  private final Map<Table, char[]> values = new EnumMap<>(Table.class);
  private final Map<Table, BitSet> existing = new EnumMap<>(Table.class);

  /** Creates a bank with no addresses. */
  public RegisterBank() {}

  /** Adds addresses that hold zero, and returns this bank. */
  public RegisterBank add(Table table, int address, int count) {
    Check.span(address, count, 0x10000);
    return set(table, address, new int[count]);
  }

  /** Sets values from an address on, adding any that do not exist, and returns this bank. */
  public synchronized RegisterBank set(Table table, int address, int... newValues) {
    Check.span(address, newValues.length, 0x10000);
    for (int value : newValues) {
      Check.range(
          table.holdsBits() ? "a bit" : "a register value",
          value,
          0,
          table.holdsBits() ? 1 : 0xFFFF);
    }
    int end = address + newValues.length;
    char[] memory = values.getOrDefault(table, new char[0]);
    if (memory.length < end) {
      memory = Arrays.copyOf(memory, Math.min(0x10000, 2 * end));
      values.put(table, memory);
    }
    for (int i = 0; i < newValues.length; i++) {
      memory[address + i] = (char) newValues[i];
    }
    existing.computeIfAbsent(table, unused -> new BitSet()).set(address, end);
    return this;
  }

  /**
   * Returns values from an address on.
   *
   * @throws IllegalArgumentException if one does not exist
   */
  public synchronized int[] get(Table table, int address, int count) {
    Check.span(address, count, 0x10000);
    if (!has(table, address, count)) {
      throw new IllegalArgumentException(
          "the bank lacks some of " + table.describe(address, count) + "; add or set them first");
    }
    return load(table, address, count);
  }

  @Override
  public boolean serves(Table table, int address) {
    return has(table, address, 1);
  }

  private synchronized boolean has(Table table, int address, int count) {
    BitSet addresses = existing.get(table);
    return addresses != null && addresses.get(address, address + count).cardinality() == count;
  }

  @Override
  synchronized int[] load(Table table, int address, int count) {
    if (!has(table, address, count)) {
      throw Refusal.illegalAddress();
    }
    char[] memory = requireNonNull(values.get(table));
    int[] loaded = new int[count];
    Arrays.setAll(loaded, i -> memory[address + i]);
    return loaded;
  }

  @Override
  synchronized void store(Table table, int address, int[] newValues) {
    if (!has(table, address, newValues.length)) {
      throw Refusal.illegalAddress();
    }
    set(table, address, newValues);
  }
}
