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
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A lease on the threads that all masters, slaves and pollers share. Thousands of links thus cost a
 * few threads, and the last lease to close ends them all.
 */
public final class Threads implements Scheduler {
  /** The most threads that run users' code at once, unless users give an executor. */
  public static final int MOST_FOR_USERS = Workers.MOST_THREADS;

  private static final long ORIGIN = System.nanoTime();
  private static @Nullable Pool sharedPool;
  private static volatile @Nullable Loop sharedLoop;
  private static int leases;

  private final Pool pool;
  private final @Nullable Executor usersExecutor;
  private final Executor forUsers;
  private volatile @Nullable Loop ownLoop;
  private final AtomicBoolean refusalLogged = new AtomicBoolean();
  private volatile boolean closed;

  private Threads(Pool pool, @Nullable Executor usersExecutor) {
    this.pool = pool;
    this.usersExecutor = usersExecutor;
    // Tasks are given out under locks, and a user's executor may block or run them in place.
    this.forUsers =
        usersExecutor == null
            ? pool.forUsers
            : task -> pool.handOver.execute(() -> handOver(task, usersExecutor));
  }

  private void handOver(Runnable task, Executor executor) {
    try {
      executor.execute(task);
    } catch (RuntimeException | OutOfMemoryError e) {
      if (!refusalLogged.getAndSet(true)) {
        Log.warn("Your executor refused a task; such tasks run on the library's threads", e);
      }
      pool.forUsers.execute(task);
    }
  }

  /** Returns a lease whose users' code runs on their executor, if they have given one. */
  public static synchronized Threads lease(@Nullable Executor usersExecutor) {
    if (sharedPool == null) {
      sharedPool = new Pool(Threads::clock);
    }
    leases++;
    return new Threads(sharedPool, usersExecutor);
  }

  /**
   * Returns a lease with an I/O thread of its own, which keeps the JVM alive until it is closed.
   */
  public static Threads leaseWithOwnLoop(String name, @Nullable Executor usersExecutor)
      throws IOException {
    Threads threads = lease(usersExecutor);
    try {
      threads.ownLoop = new Loop(threads.pool, name, false);
      return threads;
    } catch (IOException e) {
      threads.close();
      throw e;
    }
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

  private static long clock() {
    return System.nanoTime() - ORIGIN;
  }

  @Override
  public long now() {
    return clock();
  }

  @Override
  public long earliestArrival(long now) {
    return pool.pauses.earliestArrival(now);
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
    pool.own.execute(task);
  }

  @Override
  public void spawnForUser(Runnable task) {
    forUsers.execute(task);
  }

  @Override
  public boolean isOverloaded() {
    return (usersExecutor == null ? pool.forUsers : pool.handOver).isFull();
  }

  @Override
  public Executor newLane() {
    return new Lane(pool, forUsers, task -> usersExecutor == null && offer(task, forUsers));
  }

  @Override
  public Executor newOwnLane() {
    return new Lane(pool, pool.own, task -> offer(task, pool.own));
  }

  private boolean offer(Runnable task, Executor fallback) {
    try {
      return loop().offer(task, fallback);
    } catch (IOException noLoop) {
      return false;
    }
  }

  @Override
  public boolean defer(Runnable task) {
    Loop loop = ownLoop == null ? sharedLoop : ownLoop;
    return loop != null && loop.isCurrent() && loop.offer(task, pool.own);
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
      // The program may end next.
      Log.flush(Pool.JOIN_NANOS);
    }
  }
}
