package io.typedmodbus.master;

import io.typedmodbus.internal.Threads;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * The pooled thread that drives for calls with futures, and completes those futures.
 *
 * <p>It completes them itself between two steps of I/O, so that what their callbacks ask next goes
 * out in one write. A callback that blocks would then stall the link, so a watchdog replaces a
 * helper that stays in one. All state is guarded by the dispatcher's lock.
 */
final class Helper {
  private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  private final Dispatcher dispatcher;
  private final Threads threads;
  private final Queue<Runnable> deliveries = new ArrayDeque<>(4);
  // Identifies the thread on duty; 0 if there is none.
  private long shift;
  private long shiftsBegun;
  private long deliveriesBegun;
  private boolean delivering;
  private boolean watched;
  private boolean closed;

  Helper(Dispatcher dispatcher, Threads threads) {
    this.dispatcher = dispatcher;
    this.threads = threads;
  }

  void deliver(Runnable delivery) {
    deliveries.add(delivery);
    summon();
  }

  boolean hasDeliveries() {
    return !deliveries.isEmpty();
  }

  /** The shared timer may end with this master, while a callback still waits for another future. */
  void outliveTimer() {
    closed = true;
    watched = false;
    if (delivering && (hasDeliveries() || dispatcher.hasWork())) {
      watch();
    }
  }

  void summon() {
    if (shift == 0) {
      long mine = ++shiftsBegun;
      shift = mine;
      delivering = false;
      threads.execute(() -> work(mine));
    } else if (delivering) {
      watch();
    }
  }

  private void work(long mine) {
    while (true) {
      Runnable delivery;
      synchronized (dispatcher) {
        if (shift != mine) {
          return;
        }
        delivery = deliveries.poll();
        delivering = delivery != null;
        if (delivering) {
          deliveriesBegun++;
          if (!deliveries.isEmpty() || dispatcher.hasWork()) {
            watch();
          }
        } else if (!dispatcher.tryDrive(null)) {
          shift = 0;
          return;
        }
      }
      if (delivery != null) {
        delivery.run();
        // A callback's interrupt must not cut the next write short.
        Thread.interrupted();
      } else {
        try {
          dispatcher.step();
        } finally {
          dispatcher.stopDriving();
        }
      }
    }
  }

  private void watch() {
    if (!watched) {
      watched = true;
      long seen = deliveriesBegun;
      if (closed) {
        threads.execute(
            () -> {
              LockSupport.parkNanos(PATIENCE_NANOS);
              check(seen);
            });
      } else {
        threads.after(PATIENCE_NANOS, () -> check(seen));
      }
    }
  }

  private void check(long seen) {
    synchronized (dispatcher) {
      watched = false;
      if (shift != 0 && delivering) {
        if (deliveriesBegun == seen) {
          shift = 0;
        }
        summon();
      }
    }
  }
}
