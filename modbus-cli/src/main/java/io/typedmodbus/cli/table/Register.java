package io.typedmodbus.cli.table;

import io.typedmodbus.annotation.Access;
import io.typedmodbus.annotation.DataType;
import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.cli.cell.Codes;
import io.typedmodbus.cli.cell.Scale;
import io.typedmodbus.cli.cell.TypeCell;
import io.typedmodbus.cli.sheet.Row;
import io.typedmodbus.pdu.Table;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One row on its way to becoming a field. */
final class Register {
  final Row row;
  final Table table;
  final int address;

  /** The addresses that the table gives it, or 0. */
  int statedSize;

  /** The addresses up to the next row's. */
  int room = 0x10000;

  String name = "";
  String description = "";
  String unit = "";
  @Nullable TypeCell stated;
  DataType type = DataType.UINT16;
  boolean isBoolean;

  /** Registers of a string, or elements of an array; else 0. */
  int length;

  int bit = -1;
  int bitCount = 1;
  @Nullable Endianness order;
  Scale scale = Scale.NONE;
  String factorName = "";
  @Nullable Register factor;
  @Nullable Access access;
  @Nullable Codes codes;
  boolean codesAreSure;
  List<Long> absent = List.of();
  List<Integer> nextAddresses = List.of();
  @Nullable BigDecimal min;
  @Nullable BigDecimal max;
  String clock = "";
  boolean optional;
  boolean enron;
  boolean alias;

  /** Why it is no field, or empty. */
  String fault = "";

  Register(Row row, Table table, int address) {
    this.row = row;
    this.table = table;
    this.address = address;
  }

  boolean isText() {
    return type == DataType.STRING || type == DataType.BYTES;
  }

  boolean isFloat() {
    return type.name().startsWith("FLOAT");
  }

  boolean isSigned() {
    return !type.name().matches("UINT.*|BCD.*|MOD.*");
  }

  /** Returns the bits of its type. */
  int typeBits() {
    return isText() ? 16 : Integer.parseInt(type.name().replaceAll(".*\\D", ""));
  }

  int valueBits() {
    return bit >= 0 && typeBits() > 8 ? bitCount : typeBits();
  }

  /** Returns the addresses that it takes from its own on. */
  int size() {
    int registers =
        !clock.isEmpty() ? clock.length() / 2 : Math.max(1, length) * Math.max(1, typeBits() / 16);
    return !nextAddresses.isEmpty() ? 1 : enron ? registers / 2 : registers;
  }

  boolean isReadable() {
    return access != Access.WRITE_ONLY;
  }

  boolean isWritable() {
    return access != Access.READ_ONLY;
  }

  boolean isPlainInteger() {
    return isPlainNumber() && !isFloat();
  }

  boolean isPlainNumber() {
    return !isText()
        && !isBoolean
        && clock.isEmpty()
        && scale.isNone()
        && factorName.isEmpty()
        && length == 0;
  }
}
