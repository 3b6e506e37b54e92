package io.typedmodbus.poll;

import io.typedmodbus.link.line.Line;
import io.typedmodbus.schedule.Scheduler;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** The running polls of one poller. */
final class Polls {
  // Thousands of rounds at one instant would queue for the processors, and flood the network.
  private static final long SPACING_NANOS = TimeUnit.MICROSECONDS.toNanos(250);

  final Scheduler scheduler;
  private final Set<Poll<?>> running = new LinkedHashSet<>();
  private long lastStart = Line.LONG_AGO;
  private boolean closed;

  Polls(Scheduler scheduler) {
    this.scheduler = scheduler;
  }

  /** Starts a poll after a delay; if that is -1, a little apart from those started with it. */
  <M> Poll<M> start(Poll<M> poll, long period, long delay) {
    long firstDue;
    synchronized (this) {
      if (closed) {
        throw new IllegalStateException("the poller is closed");
      }
      running.add(poll);
      long now = scheduler.now();
      firstDue = now + (delay < 0 ? Math.max(0, lastStart + SPACING_NANOS - now) % period : delay);
      lastStart = delay < 0 ? firstDue : lastStart;
    }
    poll.start(firstDue);
    return poll;
  }

  synchronized void forget(Poll<?> poll) {
    running.remove(poll);
  }

  void close() {
    List<Poll<?>> all;
    synchronized (this) {
      closed = true;
      all = List.copyOf(running);
    }
    all.forEach(Poll::close);
    scheduler.close();
  }
}
