package io.typedmodbus.schedule;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Has another thread take over a duty from one that stays too long in a user's code. */
final class Relief {
  private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

  private final Pool pool;
  private final Runnable takeOver;
  // Odd while the thread on duty is in a user's code.
  private final AtomicLong turn = new AtomicLong();
  private final AtomicBoolean watching = new AtomicBoolean();

  // Whether the last watch ended before the thread on duty had begun its task.
  private volatile boolean owed;
  private final Object handOver = new Object();
  private long seen;
  private @Nullable Future<?> timer;

  Relief(Pool pool, Runnable takeOver) {
    this.pool = pool;
    this.takeOver = takeOver;
  }

  /** Runs a task, and returns false if this thread has been relieved meanwhile. */
  boolean run(Runnable task, boolean othersWait) {
    long mine = turn.incrementAndGet();
    if (othersWait || owed) {
      owed = false;
      watch();
    }
    Log.notify("A task", Runnable::run, task);
    // A user's interrupt would end every later wait of this thread at once.
    Thread.interrupted();
    if (turn.compareAndSet(mine, mine + 1)) {
      return true;
    }
    // The duty has been handed over by the time that this thread learns of it.
    synchronized (handOver) {
      return false;
    }
  }

  /** Says that something waits for the thread on duty. */
  void watch() {
    if (!watching.get() && watching.compareAndSet(false, true)) {
      synchronized (this) {
        seen = turn.get();
        timer = pool.repeat(this::check, PATIENCE_NANOS);
      }
    }
  }

  private void check() {
    long last;
    synchronized (this) {
      last = seen;
      seen = turn.get();
      if (seen != last) {
        return;
      }
      requireNonNull(timer).cancel(false);
    }
    watching.set(false);
    if (last % 2 == 1 && relieve(last)) {
      return;
    }
    owed = true;
    if (turn.get() != last) {
      watch();
    }
  }

  private boolean relieve(long blockedTurn) {
    synchronized (handOver) {
      boolean relieved = turn.compareAndSet(blockedTurn, blockedTurn + 1);
      if (relieved) {
        takeOver.run();
      }
      return relieved;
    }
  }
}
