package io.typedmodbus.schedule;

import java.util.concurrent.TimeUnit;

/**
 * Notices that the process has stood still, as after SIGSTOP or in a long garbage collection. What
 * arrived meanwhile is older than it looks.
 */
final class Pauses {
  static final long BEAT_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long SHORTEST_PAUSE_NANOS = 3 * BEAT_NANOS;
  // The time that the threads get to read what has piled up.
  private static final long CATCH_UP_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private volatile long lastBeat;
  private volatile long pausedAt;
  private volatile long caughtUpAt = Long.MIN_VALUE;

  Pauses(long now) {
    lastBeat = now;
  }

  /** Hears that the process runs. The timer calls this every {@link #BEAT_NANOS}. */
  synchronized void beat(long now) {
    if (now - lastBeat > SHORTEST_PAUSE_NANOS) {
      pausedAt = lastBeat < caughtUpAt ? pausedAt : lastBeat;
      caughtUpAt = now + CATCH_UP_NANOS;
    }
    lastBeat = Math.max(lastBeat, now);
  }

  /** See {@link Scheduler#earliestArrival}. */
  long earliestArrival(long now) {
    // Any thread may be the first to run after a pause.
    if (now - lastBeat > SHORTEST_PAUSE_NANOS) {
      beat(now);
    }
    return now < caughtUpAt ? Math.min(pausedAt, now) : now;
  }
}
