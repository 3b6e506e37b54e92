package io.typedmodbus.schedule;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Threads for tasks that are mostly quick, but may block.
 *
 * <p>Beyond its first four threads the pool grows by one rule: after each period in which tasks
 * waited, and its threads began at most eight each, it grows by a quarter. A burst of quick tasks
 * thus costs no threads.
 */
final class Workers implements Executor {
  static final int MOST_THREADS = 512;
  private static final int FIRST_THREADS = 4;

  private static final int QUICK_TASKS_PER_CHECK = 8;
  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(5);

  private static final class Worker {
    final Thread thread = Thread.currentThread();
    volatile boolean woken;
  }

  private final Consumer<Runnable> starter;
  private final Consumer<Runnable> timer;
  private final Queue<Runnable> tasks = new ArrayDeque<>();
  // The latest first, so that those which are not needed run out of time.
  private final Deque<Worker> idle = new ArrayDeque<>();
  private int threads;
  // Threads that were started or woken, and have not yet taken a task.
  private int coming;
  private int begunSinceCheck;
  private boolean checking;
  private volatile boolean full;
  private volatile boolean closed;

  /**
   * {@code starter} runs its task on a new thread, or throws. {@code timer} runs its task after one
   * period.
   */
  Workers(Consumer<Runnable> starter, Consumer<Runnable> timer) {
    this.starter = starter;
    this.timer = timer;
  }

  /** A task that comes after {@link #close} still runs, since it may be what releases a caller. */
  @Override
  public synchronized void execute(Runnable task) {
    tasks.add(task);
    if (hasWaitingTasks() && !idle.isEmpty()) {
      wake(idle.pop());
    } else if (threads < FIRST_THREADS || closed) {
      grow(1);
    }
    checkLater();
  }

  /** Returns whether tasks wait because all threads that the pool may have are blocked. */
  boolean isFull() {
    return full;
  }

  private boolean hasWaitingTasks() {
    return tasks.size() > coming;
  }

  private void wake(Worker worker) {
    coming++;
    worker.woken = true;
    LockSupport.unpark(worker.thread);
  }

  private void grow(int more) {
    try {
      for (int i = 0; i < more && hasWaitingTasks() && threads < MOST_THREADS; i++) {
        starter.accept(this::work);
        threads++;
        coming++;
      }
    } catch (OutOfMemoryError noThread) {
      // The next check tries again.
      Log.debug("Cannot start a thread: " + noThread.getMessage());
    }
  }

  private void checkLater() {
    if (hasWaitingTasks() && !checking) {
      begunSinceCheck = 0;
      timer.accept(this::check);
      checking = true;
    }
  }

  private synchronized void check() {
    checking = false;
    // Threads that have yet to begin show a lack of processors, which more threads make worse.
    boolean slow = coming == 0 && begunSinceCheck <= QUICK_TASKS_PER_CHECK * threads;
    if (slow) {
      grow(Math.max(1, threads / 4));
    }
    boolean wasFull = full;
    full = threads == MOST_THREADS && hasWaitingTasks() && begunSinceCheck == 0 && coming == 0;
    checkLater();
    if (full && !wasFull) {
      Log.warn(
          "All "
              + MOST_THREADS
              + " threads are blocked, and more tasks wait. Let callbacks, listeners and handlers"
              + " return sooner, or give them an executor of your own");
    }
  }

  private void work() {
    Worker self = new Worker();
    do {
      for (Runnable task = take(self, true); task != null; task = take(self, false)) {
        Log.notify("A task", Runnable::run, task);
        Thread.interrupted();
      }
    } while (rest(self));
  }

  /** Returns the next task, or else notes the worker as idle. */
  private synchronized @Nullable Runnable take(Worker self, boolean justCome) {
    coming -= justCome ? 1 : 0;
    Runnable task = tasks.poll();
    if (task == null) {
      self.woken = false;
      idle.push(self);
      full = false;
    } else {
      begunSinceCheck++;
    }
    return task;
  }

  /** Returns false if the worker is to end. */
  private boolean rest(Worker self) {
    long end = System.nanoTime() + IDLE_NANOS;
    for (long left = IDLE_NANOS;
        !self.woken && !closed && left > 0;
        left = end - System.nanoTime()) {
      LockSupport.parkNanos(this, left);
      Thread.interrupted();
    }
    synchronized (this) {
      if (!self.woken) {
        idle.removeLastOccurrence(self);
        threads--;
      }
      return self.woken;
    }
  }

  synchronized void close() {
    closed = true;
    idle.forEach(worker -> LockSupport.unpark(worker.thread));
    // No check will come for the tasks that wait.
    grow(tasks.size());
  }
}
