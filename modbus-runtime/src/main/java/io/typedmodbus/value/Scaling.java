package io.typedmodbus.value;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.stream.DoubleStream;

/**
 * Value = (raw &times; scale) &times; 10^exponent + offset, in decimal. Ordinary numbers take a
 * path that allocates nothing, but only where it provably gives what {@link BigDecimal} gives.
 */
final class Scaling {
  private static final int LARGEST_EXPONENT = 30;
  private static final double EXACT_INTEGERS = 0x1p52;
  // Powers of ten up to the 22nd are exact in a double.
  private static final double[] TENS = DoubleStream.iterate(1, ten -> 10 * ten).limit(23).toArray();

  private final RawNumber raw;
  private final BigDecimal scale;
  private final BigDecimal offset;
  final boolean identity;
  // The scale and the offset as integers, over the same power of ten.
  private final int places;
  private final double scaleDigits;
  private final double offsetDigits;
  private final double roughScale;
  private final double roughOffset;

  Scaling(RawNumber raw, double scale, double offset) {
    this.raw = raw;
    this.scale = BigDecimal.valueOf(scale).stripTrailingZeros();
    this.offset = BigDecimal.valueOf(offset).stripTrailingZeros();
    this.identity = scale == 1 && offset == 0;
    this.places = Math.max(0, Math.max(this.scale.scale(), this.offset.scale()));
    this.scaleDigits = this.scale.movePointRight(places).doubleValue();
    this.offsetDigits = this.offset.movePointRight(places).doubleValue();
    this.roughScale = scale;
    this.roughOffset = offset;
  }

  BigDecimal toDecimal(long bits, int exponent) {
    return apply(raw.toDecimal(bits), exponent);
  }

  private BigDecimal apply(BigDecimal number, int exponent) {
    return number.multiply(step(exponent)).add(offset);
  }

  private BigDecimal step(int exponent) {
    if (exponent < -LARGEST_EXPONENT || exponent > LARGEST_EXPONENT) {
      throw new IllegalArgumentException(
          "its scale factor must be "
              + -LARGEST_EXPONENT
              + " to "
              + LARGEST_EXPONENT
              + ", but is "
              + exponent);
    }
    return scale.scaleByPowerOfTen(exponent);
  }

  long toLong(long bits) {
    return places == 0
            && raw.isLong(bits)
            && Math.abs(scaleDigits) + Math.abs(offsetDigits) < EXACT_INTEGERS
        ? raw.toLong(bits) * (long) scaleDigits + (long) offsetDigits
        : toDecimal(bits, 0).longValue();
  }

  double toDouble(long bits, int exponent) {
    if (raw.isFloat()) {
      double value = raw.toFloating(bits);
      if (!Double.isFinite(value) || (identity && exponent == 0)) {
        return Math.signum(roughScale) * value;
      }
    } else if (raw.isLong(bits) && isQuick(exponent)) {
      double product = (double) raw.toLong(bits) * scaleDigits;
      if (Math.abs(product) + Math.abs(offsetDigits) < EXACT_INTEGERS) {
        // Two exact operands, so the one operation rounds correctly.
        int power = exponent - places;
        return power < 0
            ? (product + offsetDigits) / TENS[-power]
            : (product + offsetDigits) * TENS[power];
      }
    }
    return toDecimal(bits, exponent).doubleValue();
  }

  float toFloat(long bits, int exponent) {
    double value = toDouble(bits, exponent);
    // Rounding twice differs from rounding once only right between two floats.
    boolean tie = (Double.doubleToRawLongBits(value) & 0x1FFFFFFF) == 0x10000000;
    return tie ? toDecimal(bits, exponent).floatValue() : (float) value;
  }

  private boolean isQuick(int exponent) {
    return (exponent == 0 || roughOffset == 0)
        && Math.abs(exponent) < TENS.length
        && Math.abs(exponent - places) < TENS.length;
  }

  long fromLong(long value) {
    if (identity && raw.holds(value)) {
      return raw.fromLong(value);
    }
    return Math.abs((double) value) < EXACT_INTEGERS
        ? fromDouble((double) value, false, 0)
        : fromDecimal(BigDecimal.valueOf(value), 0);
  }

  /** Takes the value as the decimal that it prints as, which is what its author meant. */
  long fromDouble(double value, boolean single, int exponent) {
    if (raw.isFloat() && (!Double.isFinite(value) || (identity && exponent == 0))) {
      return raw.fromFloating(Math.signum(roughScale) * value);
    }
    if (isQuick(exponent)) {
      double step = exponent < 0 ? roughScale / TENS[-exponent] : roughScale * TENS[exponent];
      double steps = (value - roughOffset) / step;
      double nearest = Math.rint(steps);
      double doubt =
          ((single ? Math.ulp((float) value) : Math.ulp(value)) + Math.ulp(roughOffset))
              / Math.abs(step);
      if (Math.abs(steps) < 1e12
          && Math.abs(steps - nearest) + doubt < 0.49
          && raw.holds((long) nearest)) {
        return raw.fromLong((long) nearest);
      }
    }
    return fromDecimal(RawNumber.decimalOf(value, single), exponent);
  }

  long fromDecimal(BigDecimal value, int exponent) {
    BigDecimal step = step(exponent);
    if (Double.isInfinite(value.doubleValue())) {
      throw new IllegalArgumentException(value + " is too large for any register");
    }
    // Exact arithmetic on 1E-999999999 would never end.
    BigDecimal shifted = (value.doubleValue() == 0 ? BigDecimal.ZERO : value).subtract(offset);
    if (raw.isFloat()) {
      BigDecimal quotient = shifted.divide(step, MathContext.DECIMAL128);
      double floating = raw.isFloat32() ? quotient.floatValue() : quotient.doubleValue();
      if (Double.isInfinite(floating)) {
        throw new IllegalArgumentException(value + " is too large for a " + raw);
      }
      return raw.fromFloating(floating);
    }
    BigDecimal steps = shifted.divide(step, 0, RoundingMode.HALF_UP);
    if (steps.compareTo(raw.least()) < 0 || steps.compareTo(raw.greatest()) > 0) {
      BigDecimal one = apply(raw.least(), exponent);
      BigDecimal other = apply(raw.greatest(), exponent);
      throw new IllegalArgumentException(
          plain(value)
              + " does not fit "
              + raw
              + ", which here holds "
              + plain(one.min(other))
              + " to "
              + plain(one.max(other)));
    }
    return raw.fromLong(steps.longValue());
  }

  static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }
}
