package io.typedmodbus.value;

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
  public void decodeInto(Slots slots, int slot, byte[] bytes, int at, int exponent) {
    long bits = raw.read(bytes, at);
    if (verbatim && exponent == 0) {
      slots.put(slot, bits);
    } else if (exponent == NO_FACTOR || isAbsent(bits)) {
      put(slots, slot, none);
    } else if (kind == Kind.DOUBLE) {
      slots.put(slot, scaling.toDouble(bits, exponent));
    } else if (kind == Kind.FLOAT) {
      slots.put(slot, scaling.toFloat(bits, exponent));
    } else if (kind == Kind.BOOLEAN) {
      slots.put(slot, raw.isTrue(bits));
    } else {
      slots.put(slot, scaling.toLong(bits));
    }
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
    if (value instanceof Float number) {
      slots.put(slot, number.floatValue());
    } else if (value instanceof Double number) {
      slots.put(slot, number.doubleValue());
    } else if (value instanceof Number number) {
      slots.put(slot, number.longValue());
    } else {
      slots.put(slot, value instanceof Boolean flag && flag);
    }
  }
}
