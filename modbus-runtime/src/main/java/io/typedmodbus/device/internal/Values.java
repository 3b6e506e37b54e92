package io.typedmodbus.device.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Looks into the values of fields, whatever their Java type. */
public final class Values {
  private Values() {}

  /** Returns the number in a value or an optional, or null. */
  public static @Nullable Number numberOf(@Nullable Object value) {
    if (value instanceof Number number) {
      return number;
    }
    if (value instanceof OptionalInt optional && optional.isPresent()) {
      return optional.getAsInt();
    }
    if (value instanceof OptionalLong optional && optional.isPresent()) {
      return optional.getAsLong();
    }
    if (value instanceof OptionalDouble optional && optional.isPresent()) {
      return optional.getAsDouble();
    }
    return value instanceof Optional<?> optional ? numberOf(optional.orElse(null)) : null;
  }

  /** Returns a value without its optional, and null for none: an empty optional, or NaN. */
  public static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof Optional<?> optional) {
      return plain(optional.orElse(null));
    }
    boolean number =
        value instanceof OptionalInt
            || value instanceof OptionalLong
            || value instanceof OptionalDouble;
    Object bare = number ? numberOf(value) : value;
    return (bare instanceof Float || bare instanceof Double)
            && Double.isNaN(((Number) bare).doubleValue())
        ? null
        : bare;
  }

  /** Returns a shallow copy of an array of any type; anything else as it is. */
  public static @Nullable Object copyOfArray(@Nullable Object value) {
    if (value instanceof Object[] array) {
      return array.clone();
    } else if (value instanceof boolean[] array) {
      return array.clone();
    } else if (value instanceof byte[] array) {
      return array.clone();
    } else if (value instanceof short[] array) {
      return array.clone();
    } else if (value instanceof int[] array) {
      return array.clone();
    } else if (value instanceof long[] array) {
      return array.clone();
    } else if (value instanceof float[] array) {
      return array.clone();
    }
    return value instanceof double[] array ? array.clone() : value;
  }

  /** Returns a value as text, with an array's elements. */
  public static String toText(@Nullable Object value) {
    String wrapped = Arrays.deepToString(new Object[] {value});
    return wrapped.substring(1, wrapped.length() - 1);
  }
}
