package io.typedmodbus.schedule;

import java.util.Queue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes news that arises under a driver's lock to a user's listener, in order and outside that
 * lock. Whoever waits for a result delivers first, so the listener has heard all that led to it.
 *
 * @param <T> the news
 */
public final class Courier<T> {
  private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final int MOST_HELD = 65_536;

  private final String name;
  private final @Nullable Consumer<? super T> listener;
  private final Queue<T> held = new LinkedBlockingQueue<>(MOST_HELD);
  private final ReentrantLock delivering = new ReentrantLock();
  private final AtomicBoolean overflowed = new AtomicBoolean();
  private volatile long calledAt;

  public Courier(String name, @Nullable Consumer<? super T> listener) {
    this.name = name;
    this.listener = listener;
  }

  public boolean hasListener() {
    return listener != null;
  }

  public void post(T news) {
    calledAt = delivering.isLocked() ? calledAt : System.nanoTime();
    if (!held.offer(news) && !overflowed.getAndSet(true)) {
      Log.warn(name + " misses what comes while it is " + MOST_HELD + " behind; make it quicker");
    }
  }

  /** Returns whether news is waiting, for a listener that is not stuck. */
  public boolean isDue() {
    return listener != null && (delivering.isLocked() ? patienceLeft() > 0 : !held.isEmpty());
  }

  /** Delivers all, or leaves it to a thread that is stuck in the listener. */
  public void deliver() {
    Consumer<? super T> told = listener;
    while (told != null && !delivering.isHeldByCurrentThread() && takeTurn()) {
      try {
        for (T news = held.poll(); news != null; news = held.poll()) {
          calledAt = System.nanoTime();
          Log.notify(name, told, news);
        }
      } finally {
        delivering.unlock();
      }
      if (held.isEmpty()) {
        return;
      }
    }
  }

  private boolean takeTurn() {
    try {
      return delivering.tryLock() || delivering.tryLock(patienceLeft(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private long patienceLeft() {
    return calledAt + PATIENCE_NANOS - System.nanoTime();
  }
}
