package io.typedmodbus.schedule;

import java.util.Collection;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** A timer, and workers that come and go with demand. */
final class Pool {
  private static final long JOIN_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Set<Thread> alive = ConcurrentHashMap.newKeySet();

  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(
          1, task -> newThread("timer", task), new ThreadPoolExecutor.DiscardPolicy());

  @SuppressWarnings("FutureReturnValueIgnored") // what a timer throws is logged
  private final Workers workers =
      new Workers(
          task -> newThread("worker", task).start(), this::schedule, new ProcessorLoad()::isHigh);

  Pool() {
    timer.setRemoveOnCancelPolicy(true);
  }

  /** Returns a daemon thread, not yet started, that {@link #close} waits for. */
  Thread newThread(String name, Runnable task) {
    alive.removeIf(thread -> thread.getState() == Thread.State.TERMINATED);
    Thread thread = new Thread(task, "typed-modbus-" + name);
    thread.setDaemon(true);
    alive.add(thread);
    return thread;
  }

  void execute(Runnable task) {
    workers.execute(task);
  }

  Future<?> schedule(Runnable task, long delayNanos) {
    return timer.schedule(
        () -> Log.notify("A timer", Runnable::run, task), delayNanos, TimeUnit.NANOSECONDS);
  }

  /** Runs a task again and again, which allocates less than scheduling it each time. */
  Future<?> repeat(Runnable task, long pauseNanos) {
    return timer.scheduleWithFixedDelay(
        () -> Log.notify("A timer", Runnable::run, task),
        pauseNanos,
        pauseNanos,
        TimeUnit.NANOSECONDS);
  }

  void close() {
    timer.shutdownNow();
    workers.close();
    join(alive);
  }

  /** Waits a short while for threads that were told to end; a user's code may be holding one. */
  static void join(Collection<Thread> threads) {
    long deadline = System.nanoTime() + JOIN_NANOS;
    // A cancelled task still closes its resources, and may open them again right after.
    boolean interrupted = false;
    for (Thread thread : threads) {
      while (thread != Thread.currentThread()
          && thread.isAlive()
          && deadline - System.nanoTime() > 0) {
        try {
          TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
