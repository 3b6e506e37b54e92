package io.typedmodbus.internal;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A lease on the threads that all masters, slaves and pollers share. Thousands of idle links thus
 * cost no thread, and the last lease to close ends them all.
 */
public final class Threads implements Executor, AutoCloseable {
  private static final long JOIN_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static @Nullable Pool shared;

  private final Pool pool;
  private boolean closed;

  private Threads(Pool pool) {
    this.pool = pool;
  }

  public static synchronized Threads lease() {
    if (shared == null) {
      shared = new Pool();
    }
    shared.leases++;
    return new Threads(shared);
  }

  /** Runs a task, which may block, for an owner that has no lease because it is never closed. */
  public static void runLeased(Runnable task) {
    Threads threads = lease();
    threads.execute(
        () -> {
          try (threads) {
            task.run();
          }
        });
  }

  /** Runs a task, which may block, at once. */
  @Override
  public void execute(Runnable task) {
    pool.workers.execute(task);
  }

  /** Runs a task, which must not block, after a delay. */
  public Future<?> schedule(Runnable task, long delayNanos) {
    return pool.timer.schedule(
        () -> Log.notify("A timer", Runnable::run, task), delayNanos, TimeUnit.NANOSECONDS);
  }

  /** Like {@link #schedule}, for a task that is never cancelled. */
  @SuppressWarnings("FutureReturnValueIgnored") // schedule logs what the task throws
  public void after(long delayNanos, Runnable task) {
    schedule(task, delayNanos);
  }

  @Override
  public void close() {
    synchronized (Threads.class) {
      if (closed) {
        return;
      }
      closed = true;
      if (--pool.leases > 0) {
        return;
      }
      shared = null;
    }
    pool.timer.shutdownNow();
    pool.workers.shutdown();
    long deadline = System.nanoTime() + JOIN_NANOS;
    pool.alive.forEach(thread -> join(thread, deadline));
  }

  /** Waits a short while for a thread that was told to end; a user's code may be holding it. */
  public static void join(Thread thread) {
    join(thread, System.nanoTime() + JOIN_NANOS);
  }

  private static void join(Thread thread, long deadline) {
    if (thread != Thread.currentThread()) {
      try {
        TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }

  public static Thread start(String name, boolean daemon, Runnable task) {
    Thread thread = new Thread(task, "typed-modbus-" + name);
    thread.setDaemon(daemon);
    thread.start();
    return thread;
  }

  private static final class Pool {
    final Set<Thread> alive = ConcurrentHashMap.newKeySet();
    // A task that comes after the end still runs, since it may be what releases a caller.
    final ThreadPoolExecutor workers =
        new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            5,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            task -> newThread("worker", task),
            (task, ended) -> start("worker", true, task));
    final ScheduledThreadPoolExecutor timer =
        new ScheduledThreadPoolExecutor(
            1, task -> newThread("timer", task), new ThreadPoolExecutor.DiscardPolicy());
    int leases;

    Pool() {
      timer.setRemoveOnCancelPolicy(true);
    }

    private Thread newThread(String name, Runnable task) {
      alive.removeIf(thread -> thread.getState() == Thread.State.TERMINATED);
      Thread thread = new Thread(task, "typed-modbus-" + name);
      thread.setDaemon(true);
      alive.add(thread);
      return thread;
    }
  }
}
