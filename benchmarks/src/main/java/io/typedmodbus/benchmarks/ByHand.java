package io.typedmodbus.benchmarks;

/** Conversions as a careful person would write them: rounded, and refusing what does not fit. */
final class ByHand {
  private ByHand() {}

  static short tenths(double value) {
    long steps = Math.round(value * 10);
    if (steps != (short) steps || Double.isNaN(value)) {
      throw new IllegalArgumentException(value + " does not fit");
    }
    return (short) steps;
  }

  static float thousandths(double value) {
    float steps = (float) (value * 1000);
    if (Float.isInfinite(steps) && Double.isFinite(value)) {
      throw new IllegalArgumentException(value + " does not fit");
    }
    return steps;
  }
}
