package io.typedmodbus.schedule;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Tells whether this process has lately used more than half of its processors, or may have. Not
 * thread-safe.
 */
final class ProcessorLoad {
  // Systems count a process's time in ticks of 10 ms or more.
  private static final long SHORTEST_SAMPLE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private boolean sampled;
  private long sampledAt;
  private long used;
  private boolean high;

  boolean isHigh() {
    long now = System.nanoTime();
    if (!sampled || now - sampledAt >= SHORTEST_SAMPLE_NANOS) {
      long total =
          ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toNanos();
      high =
          !sampled
              || 2 * (total - used) / Runtime.getRuntime().availableProcessors() > now - sampledAt;
      sampled = true;
      sampledAt = now;
      used = total;
    }
    return high;
  }
}
