package io.typedmodbus.processor.random;

import io.typedmodbus.annotation.DataType;
import io.typedmodbus.annotation.Endianness;
import java.math.BigInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A number's bits in registers; {@code size} bits from {@code shift} on. */
record Raw(DataType type, Endianness order, int shift, int size) {
  static int bitsOf(DataType type) {
    return Integer.parseInt(type.name().replaceAll(".*\\D", ""));
  }

  int width() {
    return Math.max(1, bitsOf(type) / 16);
  }

  boolean is(String family) {
    return type.name().startsWith(family);
  }

  BigInteger get(int[] registers, int at) {
    BigInteger pattern = BigInteger.ZERO;
    for (int i = 0; i < size; i++) {
      if ((registers[at + register(i)] & mask(i)) != 0) {
        pattern = pattern.setBit(i);
      }
    }
    return pattern;
  }

  void put(BigInteger pattern, int[] registers, int at) {
    for (int i = 0; i < size; i++) {
      registers[at + register(i)] &= ~mask(i);
      registers[at + register(i)] |= pattern.testBit(i) ? mask(i) : 0;
    }
  }

  private int register(int bit) {
    int word = (shift + bit) / 16;
    return order == Endianness.WORD_SWAPPED || order == Endianness.LITTLE_ENDIAN
        ? word
        : width() - 1 - word;
  }

  private int mask(int bit) {
    return 1 << ((shift + bit + (swapsBytes(order) ? 8 : 0)) % 16);
  }

  static boolean swapsBytes(Endianness order) {
    return order == Endianness.BYTE_SWAPPED || order == Endianness.LITTLE_ENDIAN;
  }

  /** Returns null for a digit that its base lacks. */
  BigInteger number(BigInteger pattern) {
    if (is("MOD")) {
      String digits =
          IntStream.range(0, width())
              .mapToObj(
                  i ->
                      "%04d"
                          .formatted(
                              pattern.shiftRight(16 * (width() - 1 - i)).intValue() & 0xFFFF))
              .collect(Collectors.joining());
      return digits.length() == 4 * width() ? new BigInteger(digits) : null;
    }
    if (is("BCD")) {
      String digits = pattern.toString(16);
      return digits.matches("\\d+") ? new BigInteger(digits) : null;
    }
    if (is("INT") && pattern.testBit(size - 1)) {
      return pattern.subtract(BigInteger.ONE.shiftLeft(size));
    }
    return is("SIGN") && pattern.testBit(size - 1) ? pattern.clearBit(size - 1).negate() : pattern;
  }

  /** Returns null for a number that does not fit. */
  BigInteger pattern(BigInteger number) {
    BigInteger pattern = number;
    if (is("BCD")) {
      pattern = new BigInteger(number.toString(), 16);
    } else if (is("MOD")) {
      pattern = BigInteger.ZERO;
      for (int i = 0; i < width(); i++) {
        pattern =
            pattern.or(
                number
                    .divide(BigInteger.TEN.pow(4 * i))
                    .mod(BigInteger.valueOf(10_000))
                    .shiftLeft(16 * i));
      }
    } else if (is("SIGN") && number.signum() < 0) {
      pattern = number.negate().setBit(size - 1);
    }
    pattern = pattern.mod(BigInteger.ONE.shiftLeft(size));
    return number.equals(number(pattern)) ? pattern : null;
  }
}
