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
    DIGITS,
    FLOAT
  }

  final int registers;
  final int width;
  private final DataType type;
  final Endianness order;
  private final Coding coding;
  private final Digits digits;
  final int shift;
  final long mask;
  // Zero for an unsigned number.
  final long signBit;
  final boolean binary;
  final boolean whole;
  final long least;
  final long greatest;

  /** A {@code bitCount} of 0 takes the whole value. */
  RawNumber(DataType type, Endianness order, int bit, int bitCount) {
    this.type = type;
    this.order = order;
    coding =
        switch (type) {
          case UINT8, UINT16, UINT32, UINT48, UINT64 -> Coding.UNSIGNED;
          case INT8, INT16, INT32, INT48, INT64 -> Coding.SIGNED;
          case SIGN_MAGNITUDE16, SIGN_MAGNITUDE32, SIGN_MAGNITUDE64 -> Coding.SIGN_MAGNITUDE;
          case BCD16, BCD32, BCD64, MOD10K32, MOD10K48, MOD10K64 -> Coding.DIGITS;
          case FLOAT16, FLOAT32, FLOAT64 -> Coding.FLOAT;
          case AUTO, STRING, BYTES -> throw new IllegalArgumentException(type + " is no number");
        };
    digits = type.name().startsWith("BCD") ? Digits.BCD : Digits.MOD10K;
    String name = type.name();
    int size =
        name.endsWith("T8") ? Byte.SIZE : Integer.parseInt(name.substring(name.length() - 2));
    registers = Math.max(1, size / 16);
    shift = bit;
    width = bitCount == 0 ? size : bitCount;
    mask = -1L >>> (Long.SIZE - width);
    signBit = coding == Coding.SIGNED ? 1L << (width - 1) : 0;
    binary = coding == Coding.SIGNED || coding == Coding.UNSIGNED;
    whole = width == 16 * registers;
    greatest =
        switch (coding) {
          case UNSIGNED -> width == Long.SIZE ? Long.MAX_VALUE : mask;
          case DIGITS -> digits.greatest(mask);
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

  /** Returns whether a {@code float} or else a {@code double} has just these bits. */
  boolean isSameAs(boolean single) {
    return type == (single ? DataType.FLOAT32 : DataType.FLOAT64);
  }

  boolean isNan(long bits) {
    return isFloat() && Double.isNaN(toFloating(bits));
  }

  int leastSignificantRegister() {
    return Registers.swapsWords(order) ? 0 : registers - 1;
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
        : registers == 2
            ? Registers.getInt(bytes, at, order)
            : registers == 4
                ? Registers.getLong(bytes, at, order)
                : Registers.get48(bytes, at, order);
  }

  void write(long bits, byte[] bytes, int at) {
    long all = whole ? bits : (readAll(bytes, at) & ~(mask << shift)) | (bits & mask) << shift;
    if (registers == 1) {
      Registers.putShort(bytes, at, order, (short) all);
    } else if (registers == 2) {
      Registers.putInt(bytes, at, order, (int) all);
    } else if (registers == 4) {
      Registers.putLong(bytes, at, order, all);
    } else {
      Registers.put48(bytes, at, order, all);
    }
  }

  double toFloating(long bits) {
    return isFloat32()
        ? Float.intBitsToFloat((int) bits)
        : registers == 1 ? Halves.toDouble((int) bits) : Double.longBitsToDouble(bits);
  }

  long fromFloating(double value) {
    if (!isFloat32()) {
      return registers == 1 ? Halves.fromDouble(value) : Double.doubleToRawLongBits(value);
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
    return coding == Coding.DIGITS
        ? digits.decode(bits)
        : (bits & ~greatest) == 0 ? bits : -(bits & greatest);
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
    if (coding == Coding.DIGITS) {
      return digits.encode(value);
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
    return whole || type == DataType.INT8 || type == DataType.UINT8
        ? type.name()
        : width + " bits of " + type;
  }
}
