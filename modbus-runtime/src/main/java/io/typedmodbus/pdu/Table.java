package io.typedmodbus.pdu;

import java.util.Locale;

/** The four address spaces of a unit, each 0 to 65535. */
public enum Table {
  /** Bits that a master reads and writes. */
  COILS("coils", 0),
  /** Bits that a master only reads. */
  DISCRETE_INPUTS("discrete inputs", 1),
  /** Words that a master reads and writes. */
  HOLDING_REGISTERS("holding registers", 4),
  /** Words that a master only reads. */
  INPUT_REGISTERS("input registers", 3);

  private final String label;
  private final int modiconDigit;

  Table(String label, int modiconDigit) {
    this.label = label;
    this.modiconDigit = modiconDigit;
  }

  /** Returns whether this table holds bits, not registers. */
  public boolean holdsBits() {
    return this == COILS || this == DISCRETE_INPUTS;
  }

  /** Returns a range in both notations, such as "holding registers 0..1 (40001..40002)". */
  public String describe(int address, int count) {
    int last = address + count - 1;
    String modicon = modiconDigit + (last < 9999 ? "%04d" : "%05d");
    return count == 1
        ? String.format(
            Locale.ROOT,
            "%s %d (" + modicon + ")",
            label.substring(0, label.length() - 1),
            address,
            address + 1)
        : String.format(
            Locale.ROOT,
            "%s %d..%d (" + modicon + ".." + modicon + ")",
            label,
            address,
            last,
            address + 1,
            last + 1);
  }
}
