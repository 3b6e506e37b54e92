package io.typedmodbus.schedule;

import java.util.Collection;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * A timer, and sets of workers that come and go with demand. Users' code has a set of its own, so
 * that it cannot keep links from being opened or calls from going on.
 */
final class Pool {
  static final long JOIN_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final long USERS_PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
  // Our own tasks seldom block, but are slow while their classes are loaded and compiled.
  private static final long OWN_PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Set<Thread> alive = ConcurrentHashMap.newKeySet();

  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(
          1, task -> newThread("timer", task), new ThreadPoolExecutor.DiscardPolicy());

  final Workers own = workers("worker", OWN_PERIOD_NANOS);
  final Workers forUsers = workers("callback", USERS_PERIOD_NANOS);

  /** Gives tasks to users' executors, which may block or run them in place. */
  final Workers handOver = workers("hand-over", USERS_PERIOD_NANOS);

  final Pauses pauses;

  @SuppressWarnings("FutureReturnValueIgnored") // it ends with the timer
  Pool(LongSupplier clock) {
    // Setting the logger up takes files, so it must not wait for a day when none can be opened.
    Log.debug("Starting the shared threads");
    pauses = new Pauses(clock.getAsLong());
    timer.setRemoveOnCancelPolicy(true);
    repeat(() -> pauses.beat(clock.getAsLong()), Pauses.BEAT_NANOS);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // what a timer throws is logged
  private Workers workers(String name, long periodNanos) {
    return new Workers(task -> start(name, true, task), check -> schedule(check, periodNanos));
  }

  /** Starts a thread that {@link #close} waits for, or throws an {@link OutOfMemoryError}. */
  Thread start(String name, boolean daemon, Runnable task) {
    Thread thread = newThread(name, task);
    try {
      thread.setDaemon(daemon);
      thread.start();
      return thread;
    } catch (OutOfMemoryError noThread) {
      alive.remove(thread);
      throw noThread;
    }
  }

  private Thread newThread(String name, Runnable task) {
    alive.removeIf(thread -> thread.getState() == Thread.State.TERMINATED);
    Thread thread = new Thread(task, "typed-modbus-" + name);
    thread.setDaemon(true);
    alive.add(thread);
    return thread;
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
    own.close();
    forUsers.close();
    handOver.close();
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
