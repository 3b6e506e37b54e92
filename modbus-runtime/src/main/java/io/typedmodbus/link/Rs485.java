package io.typedmodbus.link;

import java.time.Duration;
import java.util.List;

/**
 * How a port's driver switches an RS-485 transceiver with RTS. USB adapters switch by themselves
 * and need none of this. Immutable.
 */
public final class Rs485 {
  private static final Duration LONGEST_DELAY = Duration.ofMillis(100);

  private final boolean rtsHigh;
  private final Duration before;
  private final Duration after;

  private Rs485(boolean rtsHigh, Duration before, Duration after) {
    this.rtsHigh = rtsHigh;
    this.before = before;
    this.after = after;
  }

  /** Returns the usual mode: RTS is high while sending. */
  public static Rs485 rtsHighWhileSending() {
    return new Rs485(true, Duration.ZERO, Duration.ZERO);
  }

  /** Returns the inverted mode: RTS is low while sending. */
  public static Rs485 rtsLowWhileSending() {
    return new Rs485(false, Duration.ZERO, Duration.ZERO);
  }

  /** Returns a copy that holds RTS for 0 to 100 ms before the first bit and after the last. */
  public Rs485 withDelays(Duration beforeSending, Duration afterSending) {
    for (Duration delay : List.of(beforeSending, afterSending)) {
      if (delay.isNegative() || delay.compareTo(LONGEST_DELAY) > 0) {
        throw new IllegalArgumentException("an RS-485 delay must be 0 to 100 ms, but is " + delay);
      }
    }
    return new Rs485(rtsHigh, beforeSending, afterSending);
  }

  /** Returns whether RTS is high while sending. */
  public boolean isRtsHighWhileSending() {
    return rtsHigh;
  }

  /** Returns the time from switching to the first bit. */
  public Duration delayBefore() {
    return before;
  }

  /** Returns the time from the last bit to switching back. */
  public Duration delayAfter() {
    return after;
  }

  @Override
  public String toString() {
    return "RS-485 (RTS "
        + (rtsHigh ? "high" : "low")
        + ", "
        + before
        + " before, "
        + after
        + " after)";
  }
}
