package io.typedmodbus.sample.demo;

import io.typedmodbus.DeviceException;
import io.typedmodbus.ExceptionCode;
import io.typedmodbus.ModbusException;
import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Table;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Shows what a few registers might mean, beside the annotation that reads them so. It only reads.
 */
final class Probe {
  private final Table table;
  private final int address;
  private final int[] registers;
  private final List<List<String>> likely = new ArrayList<>();
  private final List<List<String>> unlikely = new ArrayList<>();

  Probe(Table table, int address, int[] registers) {
    this.table = table;
    this.address = address;
    this.registers = registers.clone();
    for (int count = 1; count <= Math.min(4, registers.length); count *= 2) {
      for (Endianness order :
          count == 1
              ? List.of(Endianness.BIG_ENDIAN, Endianness.BYTE_SWAPPED)
              : List.of(Endianness.values())) {
        addNumbers(count, order);
      }
    }
    addText(Endianness.BIG_ENDIAN);
    addText(Endianness.BYTE_SWAPPED);
  }

  /**
   * Asks for fewer registers while the device refuses, since the value may end before the count.
   */
  static Probe read(ModbusUnit unit, Table table, int address, int most) {
    for (int count = Math.min(most, 0x10000 - address);
        ;
        count = Integer.highestOneBit(count - 1)) {
      try {
        return new Probe(
            table,
            address,
            table == Table.INPUT_REGISTERS
                ? unit.readInputRegisters(address, count)
                : unit.readHoldingRegisters(address, count));
      } catch (DeviceException e) {
        if (count == 1
            && e.code() == ExceptionCode.ILLEGAL_DATA_ADDRESS
            && address > 30_000
            && address < 50_000) {
          throw new ModbusException(
              e.getMessage()
                  + " If "
                  + address
                  + " is a MODICON number, its address on the wire is "
                  + (address - 1) % 10_000
                  + ".",
              false,
              e);
        }
        if (count == 1
            || (e.code() != ExceptionCode.ILLEGAL_DATA_ADDRESS
                && e.code() != ExceptionCode.ILLEGAL_DATA_VALUE)) {
          throw e;
        }
      }
    }
  }

  @Override
  public String toString() {
    String words =
        Arrays.stream(registers).mapToObj("%04X"::formatted).collect(Collectors.joining(" "));
    return table.describe(address, registers.length)
        + ": "
        + words
        + "\n\nPlausible readings\n"
        + ValueTable.align(likely).indent(2)
        + (unlikely.isEmpty()
            ? ""
            : "\nLess likely: very large or very small\n" + ValueTable.align(unlikely).indent(2))
        + "\n"
        + "These addresses count from 0; in a ONE_BASED class, add 1.\n"
        + "If an integer is ten or a hundred times the device's display, add scale = 0.1 or 0.01,"
        + " and make the field a double.\n";
  }

  private void addNumbers(int count, Endianness order) {
    byte[] bytes = bytes(count, order);
    BigInteger signed = new BigInteger(bytes);
    BigInteger unsigned = new BigInteger(1, bytes);
    int bits = 16 * count;
    int plausibleBits = count == 4 ? 40 : 27;
    if (count > 1) {
      Number number =
          count == 2
              ? (Number) ByteBuffer.wrap(bytes).getFloat()
              : (Number) ByteBuffer.wrap(bytes).getDouble();
      double size = Math.abs(number.doubleValue());
      add(
          size == 0 || (size > 1e-4 && size < 1e9),
          number,
          "type = FLOAT" + bits,
          order,
          count == 2 ? "float" : "double");
    }
    add(
        unsigned.bitLength() <= plausibleBits,
        unsigned,
        "type = UINT" + bits,
        order,
        count == 1 ? "int" : count == 2 ? "long" : "BigInteger");
    add(
        signed.bitLength() <= plausibleBits,
        signed,
        "type = INT" + bits,
        order,
        count == 4 ? "long" : "int");
    if (count == 2
        && unsigned.longValue() > 1_500_000_000L
        && unsigned.longValue() < 2_500_000_000L) {
      add(true, Instant.ofEpochSecond(unsigned.longValue()), "type = UINT32", order, "Instant");
    }
    String digits = unsigned.toString(16);
    if (count < 4 && order == Endianness.BIG_ENDIAN && digits.matches("\\d{2,}")) {
      add(true, digits, "type = BCD" + bits, order, "int");
    }
  }

  private void addText(Endianness order) {
    String text = new String(bytes(registers.length, order), StandardCharsets.ISO_8859_1);
    if (text.matches("[ -~]{2,}\\x00*")) {
      add(
          true,
          '"' + text.replace("\0", "") + '"',
          "length = " + registers.length,
          order,
          "String");
    }
  }

  /** Returns the first registers' bytes, the most significant first. */
  private byte[] bytes(int count, Endianness order) {
    boolean lowWordFirst = order == Endianness.WORD_SWAPPED || order == Endianness.LITTLE_ENDIAN;
    boolean lowByteFirst = order == Endianness.BYTE_SWAPPED || order == Endianness.LITTLE_ENDIAN;
    ByteBuffer bytes = ByteBuffer.allocate(2 * count);
    for (int i = 0; i < count; i++) {
      char word = (char) registers[lowWordFirst ? count - 1 - i : i];
      bytes.putChar(lowByteFirst ? Character.reverseBytes(word) : word);
    }
    return bytes.array();
  }

  private void add(
      boolean plausible, Object value, String type, Endianness order, String javaType) {
    String annotation = table == Table.INPUT_REGISTERS ? "@InputRegister" : "@HoldingRegister";
    (plausible ? likely : unlikely)
        .add(
            List.of(
                value.toString(),
                annotation
                    + "(addr = "
                    + address
                    + ", "
                    + type
                    + ", order = "
                    + order
                    + ") "
                    + javaType
                    + " value;"));
  }
}
