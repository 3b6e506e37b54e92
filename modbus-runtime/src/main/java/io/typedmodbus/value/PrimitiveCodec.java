package io.typedmodbus.value;

import io.typedmodbus.value.internal.Row;
import org.jspecify.annotations.Nullable;

/** The codec of a field of a primitive type, which reaches its slot without boxing. */
final class PrimitiveCodec<T> extends NumberCodec<T> {
  enum Kind {
    BOOLEAN,
    BYTE,
    SHORT,
    INT,
    LONG,
    FLOAT,
    DOUBLE
  }

  private final Kind kind;
  private final Scaling scaling;
  // Whether the slot holds just the bits of the registers, as with an unscaled float.
  private final boolean verbatim;

  PrimitiveCodec(NumberCodec<T> boxed, Kind kind, Scaling scaling) {
    super(boxed);
    this.kind = kind;
    this.scaling = scaling;
    this.verbatim =
        scaling.identity
            && !canBeAbsent
            && (kind == Kind.FLOAT || kind == Kind.DOUBLE)
            && raw.isSameAs(kind == Kind.FLOAT);
  }

  @Override
  public Row.@Nullable Step stepAt(int slot, int cell) {
    NumberStep.Kind how = raw.isFloat() ? kindInFloat() : scaling.tame ? kindInSteps() : null;
    return how == null || !NumberStep.suits(this)
        ? null
        : new NumberStep(this, how, scaling, null, slot, cell);
  }

  private NumberStep.@Nullable Kind kindInFloat() {
    if (verbatim) {
      return NumberStep.Kind.SAME;
    }
    if (scaling.identity || scaling.roughOffset != 0) {
      return null;
    }
    return switch (kind) {
      case FLOAT -> NumberStep.Kind.FLOAT_IN_FLOAT;
      case DOUBLE -> NumberStep.Kind.DOUBLE_IN_FLOAT;
      default -> null;
    };
  }

  private NumberStep.@Nullable Kind kindInSteps() {
    return switch (kind) {
      case BOOLEAN -> NumberStep.Kind.FLAG;
      case FLOAT -> NumberStep.Kind.FLOAT_IN_STEPS;
      case DOUBLE -> NumberStep.Kind.DOUBLE_IN_STEPS;
      default ->
          scaling.identity
              ? NumberStep.Kind.SAME
              : scaling.isWhole() ? NumberStep.Kind.LONG_IN_STEPS : null;
    };
  }

  @Override
  public void decodeInto(Slots slots, int slot, byte[] bytes, int at, int exponent) {
    slots.put(slot, decodeBits(bytes, at, exponent));
  }

  @Override
  public long decodeBits(byte[] bytes, int at, int exponent) {
    long bits = raw.read(bytes, at);
    if (verbatim && exponent == 0) {
      return bits;
    } else if (exponent == NO_FACTOR || isAbsent(bits)) {
      return bitsOf(none);
    } else if (kind == Kind.DOUBLE) {
      return Double.doubleToRawLongBits(scaling.toDouble(bits, exponent));
    } else if (kind == Kind.FLOAT) {
      return Float.floatToRawIntBits(scaling.toFloat(bits, exponent));
    }
    return kind != Kind.BOOLEAN ? scaling.toLong(bits) : raw.isTrue(bits) ? 1 : 0;
  }

  @Override
  public void encodeFrom(Slots slots, int slot, byte[] bytes, int at, int exponent) {
    long bits;
    if (verbatim && exponent == 0) {
      bits = slots.getLong(slot);
    } else if (kind == Kind.BOOLEAN) {
      bits = raw.fromCode(slots.getLong(slot));
    } else if (kind != Kind.DOUBLE && kind != Kind.FLOAT) {
      bits = scaling.fromLong(slots.getLong(slot));
    } else {
      double value = kind == Kind.FLOAT ? slots.getFloat(slot) : slots.getDouble(slot);
      boolean missing = exponent == NO_FACTOR || (canBeAbsent && Double.isNaN(value));
      bits = missing ? absentBits() : scaling.fromDouble(value, kind == Kind.FLOAT, exponent);
      if (!missing && isMistakable(bits)) {
        throw mistakable(take(slots, slot));
      }
    }
    raw.write(bits, bytes, at);
  }

  @Override
  @SuppressWarnings("unchecked") // the kind was chosen with T
  public T take(Slots slots, int slot) {
    Object value =
        switch (kind) {
          case BOOLEAN -> slots.getBoolean(slot);
          case BYTE -> slots.getByte(slot);
          case SHORT -> slots.getShort(slot);
          case INT -> slots.getInt(slot);
          case LONG -> slots.getLong(slot);
          case FLOAT -> slots.getFloat(slot);
          case DOUBLE -> slots.getDouble(slot);
        };
    return (T) value;
  }

  @Override
  public void put(Slots slots, int slot, @Nullable T value) {
    slots.put(slot, bitsOf(value));
  }
}
