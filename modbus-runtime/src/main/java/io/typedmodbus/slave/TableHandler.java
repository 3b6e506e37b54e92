package io.typedmodbus.slave;

import io.typedmodbus.pdu.Table;
import java.util.Arrays;

/** A handler that treats all four tables alike, with bits as the values 0 and 1. */
abstract class TableHandler implements SlaveHandler {
  /** Returns the values, or throws a {@link Refusal}. */
  abstract int[] load(Table table, int address, int count);

  /** Stores all of the values, or throws a {@link Refusal}. */
  abstract void store(Table table, int address, int[] values);

  @Override
  public void readCoils(BitSpan coils) {
    fill(Table.COILS, coils);
  }

  @Override
  public void readDiscreteInputs(BitSpan inputs) {
    fill(Table.DISCRETE_INPUTS, inputs);
  }

  @Override
  public void readHoldingRegisters(RegisterSpan registers) {
    fill(Table.HOLDING_REGISTERS, registers);
  }

  @Override
  public void readInputRegisters(RegisterSpan registers) {
    fill(Table.INPUT_REGISTERS, registers);
  }

  @Override
  public void writeCoils(BitSpan coils) {
    int[] values = new int[coils.count()];
    Arrays.setAll(values, i -> coils.get(i) ? 1 : 0);
    store(Table.COILS, coils.address(), values);
  }

  @Override
  public void writeHoldingRegisters(RegisterSpan registers) {
    store(Table.HOLDING_REGISTERS, registers.address(), registers.toArray());
  }

  private void fill(Table table, BitSpan span) {
    int[] values = load(table, span.address(), span.count());
    for (int i = 0; i < values.length; i++) {
      span.set(i, values[i] != 0);
    }
  }

  private void fill(Table table, RegisterSpan span) {
    int[] values = load(table, span.address(), span.count());
    for (int i = 0; i < values.length; i++) {
      span.set(i, values[i]);
    }
  }
}
