package io.typedmodbus.value;

/** Decimal arithmetic in doubles, which is exact while the digits stay below 2^52. */
final class Decimals {
  static final double EXACT_INTEGERS = 0x1p52;

  /** Powers of ten up to this one are exact in a double. */
  static final int LARGEST_POWER = 22;

  private static final double[] TENS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  private Decimals() {}

  /** Multiplies by a power of ten. For exact digits, this one operation rounds correctly. */
  static double shift(double digits, int power) {
    return power < 0 ? digits / TENS[-power] : digits * TENS[power];
  }

  /**
   * Returns enough decimal places for the shortest decimal that gives a float, or -1 if it is far
   * from 1.
   */
  static int placesOf(float value) {
    double size = Math.abs(value);
    if (size >= 1 << 24 || !(size >= 1e-9)) {
      return size == 0 ? 0 : -1;
    }
    int places = 0;
    while (shift(size, places) < 1e5) {
      places++;
    }
    while ((float) shift(Math.rint(shift(size, places)), -places) != size) {
      places++;
    }
    return places;
  }
}
