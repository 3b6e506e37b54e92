package io.typedmodbus.slave.core;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The unfinished writes of all of a slave's connections, in order of arrival.
 *
 * <p>A write waits for an older one to the same addresses. It also waits for any to the same unit
 * whose master has gone, since that may be its own master, which has reconnected.
 */
final class WriteOrder {
  private record Waiter(Job blocker, Runnable wake) {}

  private final List<Job> writes = new ArrayList<>();
  private final Map<Job, Waiter> waiters = new LinkedHashMap<>();
  private final Predicate<Runnable> onWake;

  WriteOrder(Predicate<Runnable> onWake) {
    this.onWake = onWake;
  }

  void arrive(Job job) {
    if (job.footprint != null) {
      int at = writes.size();
      while (at > 0 && writes.get(at - 1).arrivedAt > job.arrivedAt) {
        at--;
      }
      writes.add(at, job);
    }
  }

  /**
   * Returns whether a job may begin. If not, {@code wake} is handed out when it may be worth
   * asking.
   */
  boolean admits(Job job, Runnable wake) {
    Footprint mine = job.footprint;
    if (mine == null) {
      return true;
    }
    int at = writes.indexOf(job);
    for (; at > 0 && writes.get(at - 1).yields.getAsBoolean(); at--) {
      Collections.swap(writes, at - 1, at);
    }
    for (int i = at - 1; i >= 0; i--) {
      Job older = writes.get(i);
      Footprint theirs = requireNonNull(older.footprint);
      if (mine.sharesOwner(theirs) && (older.abandoned || mine.sharesAddress(theirs))) {
        waiters.put(job, new Waiter(older, wake));
        return false;
      }
    }
    return true;
  }

  /** Hears that a job has been finished or dropped. */
  void leave(Job job) {
    if (job.footprint != null && writes.remove(job) && !waiters.isEmpty()) {
      waiters.remove(job);
      waiters.values().removeIf(waiter -> waiter.blocker.equals(job) && onWake.test(waiter.wake));
    }
  }
}
