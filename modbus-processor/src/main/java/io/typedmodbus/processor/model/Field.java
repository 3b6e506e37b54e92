package io.typedmodbus.processor.model;

import io.typedmodbus.annotation.Access;
import io.typedmodbus.annotation.Numbering;
import io.typedmodbus.annotation.WriteFunction;
import java.util.List;

/**
 * A value in one of the tables.
 *
 * @param nextAddresses where a number's further registers lie, if they do not follow
 * @param enron whether each of its addresses holds two registers
 */
public record Field(
    Property property,
    Table table,
    int address,
    Numbering numbering,
    JavaType java,
    WireFormat wire,
    String unit,
    String scaleFactor,
    Access access,
    WriteFunction writeFunction,
    boolean alias,
    boolean optional,
    List<Integer> nextAddresses,
    boolean enron)
    implements Member {

  /** Returns the registers that one element takes; a string or a codec's value is one element. */
  int elementWidth() {
    return wire.isNumber() ? wire.typeBits() / 16 : wire.length();
  }

  public int registers() {
    return java.isSequence() ? wire.length() * elementWidth() : elementWidth();
  }

  /** Returns the addresses that it takes from its own on, without a gap. */
  public int width() {
    return nextAddresses.isEmpty() ? addressesOf(registers()) : 1;
  }

  /** Returns the registers that belong together. */
  public int granuleRegisters() {
    return wire.isNumber() || wire.codec() != null || !wire.clock().isEmpty() ? elementWidth() : 1;
  }

  /** Returns the addresses that must travel in one request. */
  public int granule() {
    return nextAddresses.isEmpty() ? addressesOf(granuleRegisters()) : 1;
  }

  private int addressesOf(int registers) {
    return enron ? (registers + 1) / 2 : registers;
  }

  /** Returns whether an optional field or an absent pattern can make it null. */
  public boolean mayBeNull() {
    return java.isSequence()
        ? optional
        : java.wrapper() == JavaType.Wrapper.NONE
            && !java.primitive()
            && (optional || !wire.absent().isEmpty());
  }

  /** Returns the bits that it uses at one of its addresses. */
  int maskAt(int index) {
    return enron ? wire.mask(2 * index) << 16 | wire.mask(2 * index + 1) : wire.mask(index);
  }

  @Override
  public long end() {
    return Math.max(
        (long) address + width(),
        nextAddresses.stream().mapToInt(next -> next + 1).max().orElse(0));
  }

  @Override
  public boolean isReadable() {
    return access != Access.WRITE_ONLY;
  }

  @Override
  public boolean isWritable() {
    return access != Access.READ_ONLY;
  }

  /** Returns the type as a table shows it, such as "UINT16[4]" or "UINT16 bits 4..7". */
  public String typeLabel() {
    String repeated = java.isSequence() ? "[" + wire.length() + "]" : "";
    if (table.holdsBits()) {
      return "BIT" + repeated;
    }
    return wire.codec() != null ? wire.codec().simpleName() : wire.label() + repeated;
  }
}
