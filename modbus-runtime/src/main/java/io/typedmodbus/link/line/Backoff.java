package io.typedmodbus.link.line;

import io.typedmodbus.schedule.Durations;
import java.time.Duration;

/** Pauses between attempts that double up to a limit. */
public record Backoff(long firstNanos, long longestNanos) {
  public static final Backoff DEFAULT = of(Duration.ofMillis(100), Duration.ofSeconds(5));

  public static Backoff of(Duration first, Duration longest) {
    if (longest.compareTo(first) < 0) {
      throw new IllegalArgumentException(
          "the longest pause (" + longest + ") must be at least the first (" + first + ")");
    }
    return new Backoff(
        Durations.positive("the first pause", first),
        Durations.positive("the longest pause", longest));
  }

  /** Returns the pause after that many failures in a row, from 1. */
  public long after(int failures) {
    return (long) Math.min((double) longestNanos, Math.scalb((double) firstNanos, failures - 1));
  }
}
