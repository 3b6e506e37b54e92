package io.typedmodbus.master.core;

/** How long one unit takes to answer. Times are nanoseconds, and 0 until it has answered. */
final class ReplyTimes {
  private long latest;
  private long slowestRead;
  private long slowestWrite;

  /** Returns about the longest that the last few replies took. */
  long latency() {
    return latest;
  }

  /** Returns about the longest that the last hundred or so replies took. */
  long slowest(boolean write) {
    // Writes may be rare, and slow because the device stores them.
    return write
        ? Math.max(slowestRead, slowestWrite)
        : slowestRead > 0 ? slowestRead : slowestWrite;
  }

  void add(long nanos, boolean write) {
    latest = peak(latest, nanos, 4);
    if (write) {
      slowestWrite = peak(slowestWrite, nanos, 128);
    } else {
      slowestRead = peak(slowestRead, nanos, 128);
    }
  }

  /** Follows a rise at once, and a fall by one part in {@code inertia}. */
  private static long peak(long old, long nanos, int inertia) {
    return Math.max(Math.max(1, nanos), old - (old - nanos) / inertia);
  }
}
