package io.typedmodbus.schedule;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.time.Instant;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A lease on the threads that all masters, slaves and pollers share. Thousands of links thus cost a
 * few threads, and the last lease to close ends them all.
 */
public final class Threads implements Scheduler {
  private static final long ORIGIN = System.nanoTime();
  private static @Nullable Pool sharedPool;
  private static volatile @Nullable Loop sharedLoop;
  private static int leases;

  private final Pool pool;
  private volatile @Nullable Loop ownLoop;
  private volatile boolean closed;

  private Threads(Pool pool) {
    this.pool = pool;
  }

  public static synchronized Threads lease() {
    if (sharedPool == null) {
      sharedPool = new Pool();
    }
    leases++;
    return new Threads(sharedPool);
  }

  /**
   * Returns a lease with an I/O thread of its own, which keeps the JVM alive until it is closed.
   */
  public static Threads leaseWithOwnLoop(String name) throws IOException {
    Threads threads = lease();
    try {
      threads.ownLoop = new Loop(threads.pool, name, false);
      return threads;
    } catch (IOException e) {
      threads.close();
      throw e;
    }
  }

  /** Runs a task, which may block, for an owner that has no lease because it is never closed. */
  public static void runLeased(Runnable task) {
    Threads threads = lease();
    threads.spawn(
        () -> {
          try (threads) {
            task.run();
          }
        });
  }

  /**
   * Says that the current task will wait for a peer, so that the pool need not count on its thread.
   */
  public static void aboutToWait() {
    Workers.aboutToWait();
  }

  /** Starts a daemon thread that its owner ends. */
  public static Thread start(String name, Runnable task) {
    Thread thread = new Thread(task, "typed-modbus-" + name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /** Waits a short while for threads that were told to end. */
  public static void join(Collection<Thread> threads) {
    Pool.join(threads);
  }

  @Override
  public long now() {
    return System.nanoTime() - ORIGIN;
  }

  @Override
  public Instant timeOfDay() {
    return Instant.now();
  }

  @Override
  public Future<?> schedule(Runnable task, long delayNanos) {
    return pool.schedule(task, delayNanos);
  }

  @Override
  public void spawn(Runnable task) {
    pool.execute(task);
  }

  @Override
  public Executor newLane() {
    return new Lane(pool, this::offer);
  }

  private boolean offer(Runnable task) {
    try {
      return loop().offer(task);
    } catch (IOException noLoop) {
      return false;
    }
  }

  @Override
  public boolean defer(Runnable task) {
    Loop loop = ownLoop == null ? sharedLoop : ownLoop;
    return loop != null && loop.isCurrent() && loop.offer(task);
  }

  @Override
  public SelectionKey register(SelectableChannel channel, Runnable listener) throws IOException {
    return loop().register(channel, listener);
  }

  private Loop loop() throws IOException {
    Loop loop = ownLoop == null ? sharedLoop : ownLoop;
    if (loop != null) {
      return loop;
    }
    synchronized (Threads.class) {
      if (closed) {
        throw new ClosedChannelException();
      }
      if (sharedLoop == null) {
        sharedLoop = new Loop(pool, "loop", true);
      }
      return sharedLoop;
    }
  }

  @Override
  public void close() {
    boolean last;
    Loop shared;
    synchronized (Threads.class) {
      if (closed) {
        return;
      }
      closed = true;
      last = --leases == 0;
      shared = last ? sharedLoop : null;
      if (last) {
        sharedPool = null;
        sharedLoop = null;
      }
    }
    Stream.of(ownLoop, shared).filter(Objects::nonNull).forEach(Loop::close);
    if (last) {
      pool.close();
    }
  }
}
