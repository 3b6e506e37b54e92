package io.typedmodbus.value;

import io.typedmodbus.ForGeneratedCode;
import io.typedmodbus.annotation.DataType;
import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.text.Literals;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Describes how a number lies in registers, and then gives its codec for one Java type. */
@ForGeneratedCode
public final class Format {
  private final DataType type;
  private final Endianness order;
  private RawNumber raw;
  private double scale = 1;
  private double offset;
  private long[] absent = {};
  private double min = Double.NEGATIVE_INFINITY;
  private double max = Double.POSITIVE_INFINITY;

  private Format(DataType type, Endianness order) {
    this.type = type;
    this.order = order;
    this.raw = new RawNumber(type, order, 0, 0);
  }

  /** Begins a format. */
  public static Format of(DataType type, Endianness order) {
    return new Format(type, order);
  }

  /** Takes only a range of the bits. */
  public Format bits(int lowest, int count) {
    raw = new RawNumber(type, order, lowest, count);
    return this;
  }

  /** Sets the size of one step. */
  public Format scale(double value) {
    scale = value;
    return this;
  }

  /** Sets what is added after scaling. */
  public Format offset(double value) {
    offset = value;
    return this;
  }

  /** Sets the patterns that mean no value. */
  public Format absent(long... patterns) {
    absent = patterns.clone();
    return this;
  }

  /** Sets the least value that may be written. */
  public Format min(double value) {
    min = value;
    return this;
  }

  /** Sets the greatest value that may be written. */
  public Format max(double value) {
    max = value;
    return this;
  }

  /** Returns the codec of a flag: anything but zero is true. */
  public Codec<Boolean> toBoolean() {
    return new NumberCodec<>(
        raw,
        absent,
        (bits, exponent) -> raw.isTrue(bits),
        (value, exponent) -> raw.fromCode(value ? 1 : 0),
        Literals::flag,
        value -> {},
        null,
        bits -> {});
  }

  /** Returns the codec of a {@code byte} or {@code Byte}. */
  public Codec<Byte> toByte() {
    return integral(value -> (byte) value, Byte.SIZE);
  }

  /** Returns the codec of a {@code short} or {@code Short}. */
  public Codec<Short> toShort() {
    return integral(value -> (short) value, Short.SIZE);
  }

  /** Returns the codec of an {@code int} or {@code Integer}. */
  public Codec<Integer> toInt() {
    return integral(value -> (int) value, Integer.SIZE);
  }

  /** Returns the codec of a {@code long} or {@code Long}. */
  public Codec<Long> toLong() {
    return integral(value -> value, Long.SIZE);
  }

  /** Returns the codec of a {@code float}, where no value is NaN. */
  public Codec<Float> toFloat() {
    return floats(Float.NaN);
  }

  /** Returns the codec of a {@code Float}, where no value is null. */
  public Codec<Float> toBoxedFloat() {
    return floats(null);
  }

  /** Returns the codec of a {@code double}, where no value is NaN. */
  public Codec<Double> toDouble() {
    return doubles(Double.NaN);
  }

  /** Returns the codec of a {@code Double}, where no value is null. */
  public Codec<Double> toBoxedDouble() {
    return doubles(null);
  }

  /** Returns the codec of a field of type {@code boolean}, which is never boxed. */
  public Codec<Boolean> asBoolean() {
    return primitive(toBoolean(), PrimitiveCodec.Kind.BOOLEAN);
  }

  /** Returns the codec of a field of type {@code byte}, which is never boxed. */
  public Codec<Byte> asByte() {
    return primitive(toByte(), PrimitiveCodec.Kind.BYTE);
  }

  /** Returns the codec of a field of type {@code short}, which is never boxed. */
  public Codec<Short> asShort() {
    return primitive(toShort(), PrimitiveCodec.Kind.SHORT);
  }

  /** Returns the codec of a field of type {@code int}, which is never boxed. */
  public Codec<Integer> asInt() {
    return primitive(toInt(), PrimitiveCodec.Kind.INT);
  }

  /** Returns the codec of a field of type {@code long}, which is never boxed. */
  public Codec<Long> asLong() {
    return primitive(toLong(), PrimitiveCodec.Kind.LONG);
  }

  /** Returns the codec of a field of type {@code float}, which is never boxed. */
  public Codec<Float> asFloat() {
    return primitive(toFloat(), PrimitiveCodec.Kind.FLOAT);
  }

  /** Returns the codec of a field of type {@code double}, which is never boxed. */
  public Codec<Double> asDouble() {
    return primitive(toDouble(), PrimitiveCodec.Kind.DOUBLE);
  }

  private <T> Codec<T> primitive(Codec<T> boxed, PrimitiveCodec.Kind kind) {
    return new PrimitiveCodec<>((NumberCodec<T>) boxed, kind, new Scaling(raw, scale, offset));
  }

  /** Returns the codec of a {@code BigDecimal}. */
  public Codec<BigDecimal> toBigDecimal() {
    return decimals(value -> value, value -> value, Literals::number);
  }

  /** Returns the codec of a {@code BigInteger}. */
  public Codec<BigInteger> toBigInteger() {
    return decimals(
        BigDecimal::toBigInteger, BigDecimal::new, text -> Literals.whole(text, Integer.MAX_VALUE));
  }

  /** Returns the codec of a time, whose scaled value is seconds since 1970 in UTC. */
  public Codec<Instant> toInstant() {
    return decimals(
        Format::instantOf,
        time ->
            BigDecimal.valueOf(time.getEpochSecond()).add(BigDecimal.valueOf(time.getNano(), 9)),
        text -> Literals.time(text, Instant::parse, "2026-01-31T12:00:00Z"));
  }

  /** Returns the codec of an enum. */
  public <E extends Enum<E>> Codec<E> toEnum(EnumCodes<E> codes) {
    return new EnumCodec<>(
        new NumberCodec<>(
            raw,
            absent,
            (bits, exponent) -> codes.constantOf(codeOf(bits), true),
            (value, exponent) -> raw.fromCode(codes.codeOf(value)),
            codes::parse,
            codes::checkWritable,
            null,
            bits -> codes.constantOf(codeOf(bits), false)),
        codes);
  }

  /** Returns the codec of an {@code EnumSet}, with a bit for each constant. */
  public <E extends Enum<E>> Codec<EnumSet<E>> toEnumSet(EnumCodes<E> codes) {
    return sets(codes, set -> set);
  }

  /** Returns the codec of a {@code Set} of an enum, with a bit for each constant. */
  public <E extends Enum<E>> Codec<Set<E>> toSet(EnumCodes<E> codes) {
    return sets(codes, set -> set);
  }

  private <E extends Enum<E>, S extends Set<E>> Codec<S> sets(
      EnumCodes<E> codes, Function<EnumSet<E>, S> widen) {
    return new NumberCodec<>(
        raw,
        absent,
        (bits, exponent) -> widen.apply(codes.setOf(bits, true)),
        (value, exponent) -> codes.bitsOf(value),
        text -> widen.apply(codes.parseSet(text)),
        value -> value.forEach(codes::checkWritable),
        null,
        bits -> codes.setOf(bits, false));
  }

  private Number codeOf(long bits) {
    if (raw.isFloat()) {
      return raw.toFloating(bits);
    }
    return raw.toLong(bits);
  }

  private <T extends Number> Codec<T> integral(LongFunction<T> narrow, int size) {
    Scaling scaling = new Scaling(raw, scale, offset);
    return new NumberCodec<>(
        raw,
        absent,
        (bits, exponent) -> narrow.apply(scaling.toLong(bits)),
        (value, exponent) -> scaling.fromLong(value.longValue()),
        text -> narrow.apply(Literals.whole(text, size).longValue()),
        value -> limit(BigDecimal.valueOf(value.longValue())),
        null,
        bits -> {});
  }

  private Codec<Float> floats(@Nullable Float none) {
    Scaling scaling = new Scaling(raw, scale, offset);
    return new NumberCodec<>(
        raw,
        absent,
        scaling::toFloat,
        (value, exponent) -> scaling.fromDouble(value, true, exponent),
        text -> (float) Literals.floating(text, true),
        value -> limit(value, true),
        none,
        bits -> {});
  }

  private Codec<Double> doubles(@Nullable Double none) {
    Scaling scaling = new Scaling(raw, scale, offset);
    return new NumberCodec<>(
        raw,
        absent,
        scaling::toDouble,
        (value, exponent) -> scaling.fromDouble(value, false, exponent),
        text -> Literals.floating(text, false),
        value -> limit(value, raw.isFloat32()),
        none,
        bits -> {});
  }

  private <T> Codec<T> decimals(
      Function<BigDecimal, T> from, Function<T, BigDecimal> to, Function<String, T> parser) {
    Scaling scaling = new Scaling(raw, scale, offset);
    return new NumberCodec<>(
        raw,
        absent,
        (bits, exponent) -> from.apply(scaling.toDecimal(bits, exponent)),
        (value, exponent) -> scaling.fromDecimal(to.apply(value), exponent),
        parser,
        value -> limit(to.apply(value)),
        null,
        bits -> {});
  }

  private static Instant instantOf(BigDecimal seconds) {
    if (seconds.abs().compareTo(BigDecimal.valueOf(Instant.MAX.getEpochSecond() / 2)) > 0) {
      throw new IllegalArgumentException(seconds + " seconds from 1970 is no time");
    }
    return Instant.ofEpochSecond(
        seconds.longValue(), seconds.remainder(BigDecimal.ONE).movePointRight(9).longValue());
  }

  /** Compares in single precision where the value has no more, so that 0.1f meets max = 0.1. */
  private void limit(double value, boolean single) {
    boolean within =
        single
            ? (float) value >= (float) min && (float) value <= (float) max
            : value >= min && value <= max;
    if (!within && (Double.isFinite(min) || Double.isFinite(max))) {
      throw outside(single ? Float.toString((float) value) : Double.toString(value));
    }
  }

  private void limit(BigDecimal value) {
    if ((Double.isFinite(min) && value.compareTo(BigDecimal.valueOf(min)) < 0)
        || (Double.isFinite(max) && value.compareTo(BigDecimal.valueOf(max)) > 0)) {
      throw outside(value.toString());
    }
  }

  private IllegalArgumentException outside(String value) {
    String range =
        !Double.isFinite(min)
            ? "at most " + plain(max)
            : !Double.isFinite(max) ? "at least " + plain(min) : plain(min) + " to " + plain(max);
    return new IllegalArgumentException("it must be " + range + ", but is " + value);
  }

  private static String plain(double limit) {
    return Scaling.plain(BigDecimal.valueOf(limit));
  }
}
