package io.typedmodbus.schedule;

import java.time.Duration;

/** Checks the durations that users set, and words those that they are told. */
public final class Durations {
  // Keeps sums of the time and a few durations far from overflow.
  private static final Duration LONGEST = Duration.ofDays(3650);

  private Durations() {}

  /** Returns the nanoseconds in a duration above zero. */
  public static long positive(String name, Duration value) {
    if (value.isZero()) {
      throw new IllegalArgumentException(name + " must be longer than zero");
    }
    return nanos(name, value);
  }

  /** Returns the nanoseconds in a duration of zero or more. */
  public static long nanos(String name, Duration value) {
    if (value.isNegative() || value.compareTo(LONGEST) > 0) {
      throw new IllegalArgumentException(name + " must be 0 to 3650 days, but is " + value);
    }
    return value.toNanos();
  }

  public static String millis(long nanos) {
    return Math.round(nanos / 1e6) + " ms";
  }
}
