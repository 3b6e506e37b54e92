package io.typedmodbus.schedule;

import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Wakes a driver no later than it asks. A time that moves later is left as it is, so a steady flow
 * of requests sets no timer; the driver just wakes early now and then, and asks again.
 */
public final class Alarm {
  private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Scheduler scheduler;
  private final Runnable onRing;
  private volatile long setFor = Long.MAX_VALUE;
  private @Nullable Future<?> timer;

  public Alarm(Scheduler scheduler, Runnable onRing) {
    this.scheduler = scheduler;
    this.onRing = onRing;
  }

  public void ringBy(long time) {
    if (time < setFor) {
      set(time);
    }
  }

  private synchronized void set(long time) {
    if (time < setFor) {
      cancel();
      timer = scheduler.schedule(() -> ring(time), time - scheduler.now());
      setFor = time;
    }
  }

  private void ring(long time) {
    synchronized (this) {
      if (time != setFor) {
        return;
      }
      setFor = Long.MAX_VALUE;
      timer = null;
    }
    try {
      onRing.run();
    } catch (RuntimeException | Error e) {
      // The driver has not said when to wake it next, and would otherwise never be woken again.
      ringBy(scheduler.now() + RETRY_NANOS);
      throw e;
    }
  }

  public synchronized void cancel() {
    setFor = Long.MAX_VALUE;
    if (timer != null) {
      timer.cancel(false);
      timer = null;
    }
  }
}
