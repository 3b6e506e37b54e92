package io.typedmodbus.processor.model;

import com.palantir.javapoet.ClassName;
import io.typedmodbus.annotation.DataType;
import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.annotation.Padding;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * How a field's value lies in registers.
 *
 * @param bit -1 for the whole value
 * @param clock a letter for each byte of a date and time, or empty
 */
public record WireFormat(
    DataType type,
    Endianness order,
    int length,
    int bit,
    int bitCount,
    double scale,
    double offset,
    List<Long> absent,
    double min,
    double max,
    String charset,
    Padding padding,
    String clock,
    @Nullable ClassName codec) {

  public static WireFormat ofBits(int length) {
    return new WireFormat(
        DataType.UINT16,
        Endianness.BIG_ENDIAN,
        length,
        -1,
        1,
        1,
        0,
        List.of(),
        Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY,
        "",
        Padding.NUL,
        "",
        null);
  }

  public boolean isNumber() {
    return codec == null && clock.isEmpty() && bitsOf(type) > 0;
  }

  public boolean isFloat() {
    return type.name().startsWith("FLOAT");
  }

  /** Returns whether a type takes half of a register. */
  public static boolean isByte(DataType type) {
    return type == DataType.INT8 || type == DataType.UINT8;
  }

  public boolean isInBase10000() {
    return type.name().startsWith("MOD10K");
  }

  public int typeBits() {
    return bitsOf(type);
  }

  public static int bitsOf(DataType type) {
    return switch (type) {
      case INT8, UINT8, INT16, UINT16, FLOAT16, BCD16, SIGN_MAGNITUDE16 -> 16;
      case INT48, UINT48, MOD10K48 -> 48;
      case INT32, UINT32, FLOAT32, BCD32, SIGN_MAGNITUDE32, MOD10K32 -> 32;
      case INT64, UINT64, FLOAT64, BCD64, SIGN_MAGNITUDE64, MOD10K64 -> 64;
      case AUTO, STRING, BYTES -> 0;
    };
  }

  public int valueBits() {
    return bit < 0 ? typeBits() : bitCount;
  }

  /**
   * Returns the greatest raw integer; for a float, the last before integers start to be skipped.
   */
  public BigInteger greatest() {
    BigInteger ones = BigInteger.ONE.shiftLeft(valueBits()).subtract(BigInteger.ONE);
    return switch (type) {
      case UINT8, UINT16, UINT32, UINT48, UINT64 -> ones;
      case MOD10K32, MOD10K48, MOD10K64 ->
          BigInteger.TEN.pow(typeBits() / 4).subtract(BigInteger.ONE);
      case FLOAT16 -> BigInteger.ONE.shiftLeft(11);
      case BCD16, BCD32, BCD64 -> new BigInteger(ones.toString(16).replace('f', '9'));
      case FLOAT32 -> BigInteger.ONE.shiftLeft(24);
      case FLOAT64 -> BigInteger.ONE.shiftLeft(53);
      default -> ones.shiftRight(1);
    };
  }

  public BigInteger least() {
    return switch (type) {
      case UINT8,
          UINT16,
          UINT32,
          UINT48,
          UINT64,
          BCD16,
          BCD32,
          BCD64,
          MOD10K32,
          MOD10K48,
          MOD10K64 ->
          BigInteger.ZERO;
      case INT8, INT16, INT32, INT48, INT64 -> greatest().not();
      default -> greatest().negate();
    };
  }

  /** Returns the bits that the value uses in one of its registers. */
  int mask(int register) {
    if (bit < 0) {
      return 0xFFFF;
    }
    boolean lowWordFirst = order == Endianness.WORD_SWAPPED || order == Endianness.LITTLE_ENDIAN;
    int word = lowWordFirst ? register : typeBits() / 16 - 1 - register;
    char mask = (char) (((-1L >>> (Long.SIZE - bitCount)) << bit) >>> (16 * word));
    return order == Endianness.BYTE_SWAPPED || order == Endianness.LITTLE_ENDIAN
        ? Character.reverseBytes(mask)
        : mask;
  }

  public String label() {
    if (!clock.isEmpty()) {
      return type + " clock " + clock;
    }
    if (isByte(type)) {
      return type + (bit == 0 ? " low byte" : " high byte");
    }
    return type
        + (bit < 0
            ? ""
            : bitCount == 1 ? " bit " + bit : " bits " + bit + ".." + (bit + bitCount - 1));
  }

  /**
   * Returns the patterns that {@code absent} stands for. As a float's bits, a small number is a NaN
   * or next to zero, so it means that value too. Those such as 0x8000 and 0xFFFFFFFE are just
   * patterns.
   */
  public static List<Long> patternsOf(List<Long> stated, DataType type) {
    List<Long> patterns = new ArrayList<>();
    for (long number : stated) {
      boolean value =
          number >= -(1 << 24) && number <= 1 << 24 && (char) (number + 2) > 2 && number != 0x8000;
      if (value && (type == DataType.FLOAT32 || type == DataType.FLOAT64)) {
        patterns.add(floatBits(number, type));
      }
      patterns.add(number);
    }
    return patterns;
  }

  private static long floatBits(long value, DataType type) {
    return type == DataType.FLOAT32
        ? Float.floatToIntBits((float) value)
        : Double.doubleToLongBits((double) value);
  }

  /** Returns whether a code that fits would be sent as one of the absent patterns. */
  public boolean isAbsent(long code) {
    long bits =
        switch (type) {
          case FLOAT32, FLOAT64 -> floatBits(code, type);
          case BCD16, BCD32, BCD64 -> Long.parseUnsignedLong(Long.toString(code), 16);
          case MOD10K32, MOD10K48, MOD10K64 ->
              LongStream.range(0, 4)
                  .map(i -> (code / (long) Math.pow(10_000, (double) i) % 10_000) << (16 * i))
                  .sum();
          case SIGN_MAGNITUDE16, SIGN_MAGNITUDE32, SIGN_MAGNITUDE64 ->
              code < 0 ? -code | 1L << (valueBits() - 1) : code;
          default -> code;
        };
    return absent.stream().anyMatch(pattern -> (pattern ^ bits) << (Long.SIZE - valueBits()) == 0);
  }
}
