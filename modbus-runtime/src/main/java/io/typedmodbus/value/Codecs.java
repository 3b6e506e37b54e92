package io.typedmodbus.value;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.ForGeneratedCode;
import io.typedmodbus.annotation.DataType;
import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.annotation.Padding;
import io.typedmodbus.annotation.RegisterCodec;
import java.nio.charset.Charset;
import java.time.LocalDateTime;
import java.util.AbstractList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;

/** The codecs that are no single number, and those that hold numbers in other Java types. */
@ForGeneratedCode
public final class Codecs {
  private Codecs() {}

  /** Returns the codec of a coil or discrete input. */
  public static Codec<Boolean> bit() {
    return Format.of(DataType.UINT16, Endianness.BIG_ENDIAN).toBoolean();
  }

  /** Returns the codec of one that is a field of type {@code boolean}, which is never boxed. */
  public static Codec<Boolean> flag() {
    return Format.of(DataType.UINT16, Endianness.BIG_ENDIAN).asBoolean();
  }

  /** Returns the codec of text, which has no value when every register holds an absent pattern. */
  public static Codec<String> string(
      int registers, Endianness order, String charset, Padding padding, long... absent) {
    return new StringCodec(
        new BytesCodec(registers, order), Charset.forName(charset), padding, absent.clone());
  }

  /** Returns the codec of uninterpreted bytes. */
  public static Codec<byte[]> bytes(int registers, Endianness order) {
    return new BytesCodec(registers, order);
  }

  /** Returns the codec of a date and time, with a letter of the pattern for each byte. */
  public static Codec<LocalDateTime> clock(
      String pattern, DataType type, Endianness order, long... absent) {
    return new ClockCodec(
        pattern,
        type == DataType.BCD16,
        new BytesCodec(pattern.length() / 2, order),
        absent.clone());
  }

  /** Returns the codec that calls a user's. */
  public static <T> Codec<T> custom(int registers, RegisterCodec<T> codec) {
    return new CustomCodec<>(registers, codec);
  }

  /** Returns a codec that gives an empty {@code OptionalInt} for no value. */
  public static Codec<OptionalInt> optionalInt(Codec<Integer> codec) {
    return new MappedCodec<>(
        codec,
        value -> value == null ? OptionalInt.empty() : OptionalInt.of(value),
        value -> value.isPresent() ? value.getAsInt() : null);
  }

  /** Returns a codec that gives an empty {@code OptionalLong} for no value. */
  public static Codec<OptionalLong> optionalLong(Codec<Long> codec) {
    return new MappedCodec<>(
        codec,
        value -> value == null ? OptionalLong.empty() : OptionalLong.of(value),
        value -> value.isPresent() ? value.getAsLong() : null);
  }

  /** Returns a codec that gives an empty {@code OptionalDouble} for no value. */
  public static Codec<OptionalDouble> optionalDouble(Codec<Double> codec) {
    return new MappedCodec<>(
        codec,
        value -> value == null ? OptionalDouble.empty() : OptionalDouble.of(value),
        value -> value.isPresent() ? value.getAsDouble() : null);
  }

  /** Returns the codec of a {@code boolean[]}. */
  public static Codec<boolean[]> booleanArray(Codec<Boolean> element, int length) {
    return sequence(
        element,
        length,
        list -> fill(new boolean[length], (array, i) -> array[i] = list.get(i), length),
        array -> view(array.length, i -> array[i]));
  }

  /** Returns the codec of a {@code short[]}. */
  public static Codec<short[]> shortArray(Codec<Short> element, int length) {
    return sequence(
        element,
        length,
        list -> fill(new short[length], (array, i) -> array[i] = list.get(i), length),
        array -> view(array.length, i -> array[i]));
  }

  /** Returns the codec of an {@code int[]}. */
  public static Codec<int[]> intArray(Codec<Integer> element, int length) {
    return sequence(
        element,
        length,
        list -> list.stream().mapToInt(i -> i).toArray(),
        array -> view(array.length, i -> array[i]));
  }

  /** Returns the codec of a {@code long[]}. */
  public static Codec<long[]> longArray(Codec<Long> element, int length) {
    return sequence(
        element,
        length,
        list -> list.stream().mapToLong(i -> i).toArray(),
        array -> view(array.length, i -> array[i]));
  }

  /** Returns the codec of a {@code float[]}. */
  public static Codec<float[]> floatArray(Codec<Float> element, int length) {
    return sequence(
        element,
        length,
        list -> fill(new float[length], (array, i) -> array[i] = list.get(i), length),
        array -> view(array.length, i -> array[i]));
  }

  /** Returns the codec of a {@code double[]}. */
  public static Codec<double[]> doubleArray(Codec<Double> element, int length) {
    return sequence(
        element,
        length,
        list -> list.stream().mapToDouble(i -> i).toArray(),
        array -> view(array.length, i -> array[i]));
  }

  static <E, A> Codec<A> sequence(
      Codec<E> element, int length, Function<List<E>, A> toArray, Function<A, List<E>> toList) {
    return new MappedCodec<>(
        element.list(length),
        list -> list == null ? null : toArray.apply(list),
        array -> requireNonNull(toList.apply(array)));
  }

  private static <A> A fill(A array, ObjIntConsumer<A> setter, int length) {
    for (int i = 0; i < length; i++) {
      setter.accept(array, i);
    }
    return array;
  }

  private static <E> List<E> view(int size, IntFunction<E> element) {
    return new AbstractList<>() {
      @Override
      public E get(int index) {
        return element.apply(index);
      }

      @Override
      public int size() {
        return size;
      }
    };
  }
}
