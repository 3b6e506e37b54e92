package io.typedmodbus.value;

import io.typedmodbus.ForGeneratedCode;
import io.typedmodbus.annotation.Endianness;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Numbers in the bytes of registers, in each of the four orders. */
@ForGeneratedCode
public final class Registers {
  private static final VarHandle SHORTS =
      MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
  private static final long LOW_BYTES = 0x00FF00FF00FF00FFL;

  private Registers() {}

  /** Reads an INT16. */
  public static short getShort(byte[] bytes, int at, Endianness order) {
    return reorder((short) SHORTS.get(bytes, at), order);
  }

  /** Reads an INT32. */
  public static int getInt(byte[] bytes, int at, Endianness order) {
    return reorder((int) INTS.get(bytes, at), order);
  }

  /** Reads an INT64. */
  public static long getLong(byte[] bytes, int at, Endianness order) {
    return reorder((long) LONGS.get(bytes, at), order);
  }

  /** Reads a FLOAT32. */
  public static float getFloat(byte[] bytes, int at, Endianness order) {
    return Float.intBitsToFloat(getInt(bytes, at, order));
  }

  /** Reads a FLOAT64. */
  public static double getDouble(byte[] bytes, int at, Endianness order) {
    return Double.longBitsToDouble(getLong(bytes, at, order));
  }

  /** Writes an INT16. */
  public static void putShort(byte[] bytes, int at, Endianness order, short value) {
    SHORTS.set(bytes, at, reorder(value, order));
  }

  /** Writes an INT32. */
  public static void putInt(byte[] bytes, int at, Endianness order, int value) {
    INTS.set(bytes, at, reorder(value, order));
  }

  /** Writes an INT64. */
  public static void putLong(byte[] bytes, int at, Endianness order, long value) {
    LONGS.set(bytes, at, reorder(value, order));
  }

  /** Writes a FLOAT32. */
  public static void putFloat(byte[] bytes, int at, Endianness order, float value) {
    putInt(bytes, at, order, Float.floatToRawIntBits(value));
  }

  /** Writes a FLOAT64. */
  public static void putDouble(byte[] bytes, int at, Endianness order, double value) {
    putLong(bytes, at, order, Double.doubleToRawLongBits(value));
  }

  static long get48(byte[] bytes, int at, Endianness order) {
    long value = 0;
    for (int i = 0; i < 3; i++) {
      value =
          value << 16
              | Short.toUnsignedLong(
                  getShort(bytes, at + 2 * (swapsWords(order) ? 2 - i : i), order));
    }
    return value;
  }

  static void put48(byte[] bytes, int at, Endianness order, long value) {
    for (int i = 0; i < 3; i++) {
      putShort(
          bytes, at + 2 * (swapsWords(order) ? i : 2 - i), order, (short) (value >>> (16 * i)));
    }
  }

  /** Returns whether all of some registers hold the same one of the patterns. */
  static boolean allHold(long[] patterns, byte[] bytes, int at, int count) {
    return Arrays.stream(patterns)
        .anyMatch(
            pattern ->
                IntStream.range(0, count)
                    .allMatch(i -> word(bytes, at + 2 * i) == (pattern & 0xFFFF)));
  }

  static void fill(long pattern, byte[] bytes, int at, int count) {
    for (int i = 0; i < count; i++) {
      SHORTS.set(bytes, at + 2 * i, (short) pattern);
    }
  }

  static int word(byte[] bytes, int at) {
    return Short.toUnsignedInt((short) SHORTS.get(bytes, at));
  }

  static int[] words(byte[] bytes, int at, int count) {
    int[] words = new int[count];
    Arrays.setAll(words, i -> word(bytes, at + 2 * i));
    return words;
  }

  static void putWords(byte[] bytes, int at, int[] words) {
    for (int i = 0; i < words.length; i++) {
      if (words[i] >>> Short.SIZE != 0) {
        throw new IllegalArgumentException(
            "a register value must be 0 to 65535, but is " + words[i]);
      }
      SHORTS.set(bytes, at + 2 * i, (short) words[i]);
    }
  }

  // Each order is its own inverse. Comparisons, unlike a switch, fold away for a constant order.

  static boolean swapsWords(Endianness order) {
    return order == Endianness.WORD_SWAPPED || order == Endianness.LITTLE_ENDIAN;
  }

  static boolean swapsBytes(Endianness order) {
    return order == Endianness.BYTE_SWAPPED || order == Endianness.LITTLE_ENDIAN;
  }

  private static short reorder(short value, Endianness order) {
    return swapsBytes(order) ? Short.reverseBytes(value) : value;
  }

  private static int reorder(int value, Endianness order) {
    if (order == Endianness.BIG_ENDIAN) {
      return value;
    }
    int bytesPlaced = swapsBytes(order) ? Integer.reverseBytes(value) : value;
    return order == Endianness.LITTLE_ENDIAN ? bytesPlaced : Integer.rotateLeft(bytesPlaced, 16);
  }

  private static long reorder(long value, Endianness order) {
    if (order == Endianness.BIG_ENDIAN) {
      return value;
    }
    long reversed = order == Endianness.BYTE_SWAPPED ? value : Long.reverseBytes(value);
    return order == Endianness.LITTLE_ENDIAN
        ? reversed
        : (reversed & LOW_BYTES) << 8 | ((reversed >>> 8) & LOW_BYTES);
  }
}
