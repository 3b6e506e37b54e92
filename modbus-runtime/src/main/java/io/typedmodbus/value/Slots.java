package io.typedmodbus.value;

import io.typedmodbus.ForGeneratedCode;
import org.jspecify.annotations.Nullable;

/**
 * The values of one object's members, by index, on their way to or from registers. Primitives pass
 * through it without boxing. Not thread-safe.
 */
@ForGeneratedCode
public final class Slots {
  final long[] numbers;
  final @Nullable Object[] objects;

  /** Creates that many slots. */
  public Slots(int size) {
    numbers = new long[size];
    objects = new Object[size];
  }

  /** Holds a flag. */
  public void put(int slot, boolean value) {
    numbers[slot] = value ? 1 : 0;
  }

  /** Holds an integer of any size. */
  public void put(int slot, long value) {
    numbers[slot] = value;
  }

  /** Holds a {@code float}. */
  public void put(int slot, float value) {
    numbers[slot] = Float.floatToRawIntBits(value);
  }

  /** Holds a {@code double}. */
  public void put(int slot, double value) {
    numbers[slot] = Double.doubleToRawLongBits(value);
  }

  /** Holds anything else. */
  public void put(int slot, @Nullable Object value) {
    objects[slot] = value;
  }

  /** Returns a {@code boolean}. */
  public boolean getBoolean(int slot) {
    return numbers[slot] != 0;
  }

  /** Returns a {@code byte}. */
  public byte getByte(int slot) {
    return (byte) numbers[slot];
  }

  /** Returns a {@code short}. */
  public short getShort(int slot) {
    return (short) numbers[slot];
  }

  /** Returns an {@code int}. */
  public int getInt(int slot) {
    return (int) numbers[slot];
  }

  /** Returns a {@code long}. */
  public long getLong(int slot) {
    return numbers[slot];
  }

  /** Returns a {@code float}. */
  public float getFloat(int slot) {
    return Float.intBitsToFloat((int) numbers[slot]);
  }

  /** Returns a {@code double}. */
  public double getDouble(int slot) {
    return Double.longBitsToDouble(numbers[slot]);
  }

  /** Returns an object, or null, and lets go of it. Its codec has the member's type. */
  @SuppressWarnings({"unchecked", "NullAway", "TypeParameterUnusedInFormals"})
  public <T> T take(int slot) {
    Object value = objects[slot];
    objects[slot] = null;
    return (T) value;
  }
}
