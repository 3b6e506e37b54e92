package io.typedmodbus.value;

import io.typedmodbus.annotation.DataType;
import io.typedmodbus.annotation.Endianness;
import java.math.BigDecimal;

/** A number as the wire has it, before scaling: its bits, and the integer that they stand for. */
final class RawNumber {
  private enum Coding {
    UNSIGNED,
    SIGNED,
    SIGN_MAGNITUDE,
    BCD,
    FLOAT
  }

  final int registers;
  final int width;
  private final DataType type;
  private final Endianness order;
  private final Coding coding;
  private final int shift;
  private final long mask;
  // Zero for an unsigned number.
  private final long signBit;
  private final boolean binary;
  private final boolean whole;
  private final long least;
  private final long greatest;

  /** A {@code bitCount} of 0 takes the whole value. */
  RawNumber(DataType type, Endianness order, int bit, int bitCount) {
    this.type = type;
    this.order = order;
    coding =
        switch (type) {
          case UINT16, UINT32, UINT64 -> Coding.UNSIGNED;
          case INT16, INT32, INT64 -> Coding.SIGNED;
          case SIGN_MAGNITUDE16, SIGN_MAGNITUDE32, SIGN_MAGNITUDE64 -> Coding.SIGN_MAGNITUDE;
          case BCD16, BCD32, BCD64 -> Coding.BCD;
          case FLOAT32, FLOAT64 -> Coding.FLOAT;
          case AUTO, STRING, BYTES -> throw new IllegalArgumentException(type + " is no number");
        };
    registers = type.name().endsWith("16") ? 1 : type.name().endsWith("32") ? 2 : 4;
    shift = bit;
    width = bitCount == 0 ? 16 * registers : bitCount;
    mask = -1L >>> (Long.SIZE - width);
    signBit = coding == Coding.SIGNED ? 1L << (width - 1) : 0;
    binary = coding == Coding.SIGNED || coding == Coding.UNSIGNED;
    whole = width == 16 * registers;
    greatest =
        switch (coding) {
          case UNSIGNED -> width == Long.SIZE ? Long.MAX_VALUE : mask;
          case BCD -> Long.parseLong(Long.toHexString(mask).replace('f', '9'));
          default -> mask >>> 1;
        };
    least =
        coding == Coding.SIGNED ? -greatest - 1 : coding == Coding.SIGN_MAGNITUDE ? -greatest : 0;
  }

  boolean isFloat() {
    return coding == Coding.FLOAT;
  }

  boolean isFloat32() {
    return type == DataType.FLOAT32;
  }

  /** Returns a pattern as {@link #read} would give it, so that -1 and 0xFFFF are the same. */
  long trim(long pattern) {
    return pattern & mask;
  }

  long read(byte[] bytes, int at) {
    return (readAll(bytes, at) >>> shift) & mask;
  }

  private long readAll(byte[] bytes, int at) {
    return registers == 1
        ? Registers.getShort(bytes, at, order)
        : registers == 2 ? Registers.getInt(bytes, at, order) : Registers.getLong(bytes, at, order);
  }

  void write(long bits, byte[] bytes, int at) {
    long all = whole ? bits : (readAll(bytes, at) & ~(mask << shift)) | (bits & mask) << shift;
    if (registers == 1) {
      Registers.putShort(bytes, at, order, (short) all);
    } else if (registers == 2) {
      Registers.putInt(bytes, at, order, (int) all);
    } else {
      Registers.putLong(bytes, at, order, all);
    }
  }

  double toFloating(long bits) {
    return isFloat32() ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
  }

  long fromFloating(double value) {
    if (!isFloat32()) {
      return Double.doubleToRawLongBits(value);
    }
    if (Double.isFinite(value) && Float.isInfinite((float) value)) {
      throw new IllegalArgumentException(value + " is too large for a FLOAT32");
    }
    return trim(Float.floatToRawIntBits((float) value));
  }

  /** Returns whether the bits are an integer that a {@code long} holds. */
  boolean isLong(long bits) {
    return !isFloat() && !(coding == Coding.UNSIGNED && bits < 0);
  }

  long toLong(long bits) {
    if (binary) {
      return (bits ^ signBit) - signBit;
    }
    return coding == Coding.BCD
        ? fromBcd(bits)
        : (bits & ~greatest) == 0 ? bits : -(bits & greatest);
  }

  private static long fromBcd(long bits) {
    long value = 0;
    for (int position = 60; position >= 0; position -= 4) {
      long digit = (bits >>> position) & 0xF;
      if (digit > 9) {
        throw new IllegalArgumentException(String.format("%04X is no BCD number", bits));
      }
      value = 10 * value + digit;
    }
    return value;
  }

  boolean isTrue(long bits) {
    return isFloat() ? toFloating(bits) != 0 : bits != 0;
  }

  /** Returns the bits of a flag's or an enum's code. */
  long fromCode(long code) {
    return isFloat() ? fromFloating((double) code) : fromLong(code);
  }

  boolean holds(long value) {
    return !isFloat() && value >= least && value <= greatest;
  }

  /** Returns the bits of a value that this {@link #holds}. */
  long fromLong(long value) {
    if (binary) {
      return trim(value);
    }
    if (coding == Coding.BCD) {
      long bits = 0;
      long rest = value;
      for (int position = 0; rest > 0; position += 4, rest /= 10) {
        bits |= (rest % 10) << position;
      }
      return bits;
    }
    return trim(coding == Coding.SIGN_MAGNITUDE && value < 0 ? -value | ~greatest : value);
  }

  /** Returns the number exactly, or for a float the shortest decimal that gives it. */
  BigDecimal toDecimal(long bits) {
    if (!isFloat()) {
      return isLong(bits)
          ? BigDecimal.valueOf(toLong(bits))
          : new BigDecimal(Long.toUnsignedString(bits));
    }
    return decimalOf(toFloating(bits), isFloat32());
  }

  static BigDecimal decimalOf(double value, boolean single) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(value + " is not a finite number");
    }
    return new BigDecimal(single ? Float.toString((float) value) : Double.toString(value));
  }

  BigDecimal least() {
    return BigDecimal.valueOf(least);
  }

  BigDecimal greatest() {
    return coding == Coding.UNSIGNED ? toDecimal(mask) : BigDecimal.valueOf(greatest);
  }

  @Override
  public String toString() {
    return width == 16 * registers ? type.name() : width + " bits of " + type;
  }
}
