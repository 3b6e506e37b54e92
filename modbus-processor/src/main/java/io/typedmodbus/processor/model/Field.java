package io.typedmodbus.processor.model;

import io.typedmodbus.annotation.Access;
import io.typedmodbus.annotation.Numbering;
import io.typedmodbus.annotation.WriteFunction;

/** A value in one of the tables. */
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
    boolean alias)
    implements Member {

  /** Returns the addresses that one element takes; a string or a codec's value is one element. */
  int elementWidth() {
    return wire.isNumber() ? wire.typeBits() / 16 : wire.length();
  }

  public int width() {
    return java.isSequence() ? wire.length() * elementWidth() : elementWidth();
  }

  /** Returns the addresses that must travel in one request. */
  public int granule() {
    return wire.isNumber() || wire.codec() != null ? elementWidth() : 1;
  }

  @Override
  public long end() {
    return (long) address + width();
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
