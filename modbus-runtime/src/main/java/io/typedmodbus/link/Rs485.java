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
  private final boolean termination;
  private final boolean receiveWhileSending;

  private Rs485(
      boolean rtsHigh,
      Duration before,
      Duration after,
      boolean termination,
      boolean receiveWhileSending) {
    this.rtsHigh = rtsHigh;
    this.before = before;
    this.after = after;
    this.termination = termination;
    this.receiveWhileSending = receiveWhileSending;
  }

  /** Returns the usual mode: RTS is high while sending. */
  public static Rs485 rtsHighWhileSending() {
    return new Rs485(true, Duration.ZERO, Duration.ZERO, false, false);
  }

  /** Returns the inverted mode: RTS is low while sending. */
  public static Rs485 rtsLowWhileSending() {
    return new Rs485(false, Duration.ZERO, Duration.ZERO, false, false);
  }

  /**
   * Returns a copy that holds RTS for 0 to 100 ms before the first bit and after the last. Drivers
   * count in milliseconds, so the times are rounded up.
   */
  public Rs485 withDelays(Duration beforeSending, Duration afterSending) {
    for (Duration delay : List.of(beforeSending, afterSending)) {
      if (delay.isNegative() || delay.compareTo(LONGEST_DELAY) > 0) {
        throw new IllegalArgumentException("an RS-485 delay must be 0 to 100 ms, but is " + delay);
      }
    }
    return new Rs485(rtsHigh, beforeSending, afterSending, termination, receiveWhileSending);
  }

  /** Returns a copy that switches the bus termination on, where the board can do that. */
  public Rs485 withTermination() {
    return new Rs485(rtsHigh, before, after, true, receiveWhileSending);
  }

  /** Returns a copy that keeps the receiver on while sending, as {@code echo()} also does. */
  public Rs485 withReceiveWhileSending() {
    return new Rs485(rtsHigh, before, after, termination, true);
  }

  /** Returns whether the bus termination is switched on. */
  public boolean hasTermination() {
    return termination;
  }

  /** Returns whether the receiver stays on while sending. */
  public boolean receivesWhileSending() {
    return receiveWhileSending;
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
        + " after"
        + (termination ? ", terminated" : "")
        + (receiveWhileSending ? ", receiving while sending" : "")
        + ")";
  }
}
