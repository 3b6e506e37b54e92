package io.typedmodbus.schedule;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Threads for tasks that are mostly quick, but may block. A few are started at once. More are added
 * only while tasks wait because those are stuck, so a burst of quick ones costs no threads.
 */
final class Workers {
  private static final int EAGER = 8;
  private static final long CHECK_NANOS = TimeUnit.MILLISECONDS.toNanos(5);
  private static final int STUCK_CHECKS = 20;
  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(5);

  private static final class Worker {
    final Thread thread = Thread.currentThread();
    // The number of the check before which it began its task.
    long busySince;
    volatile boolean woken;
  }

  private final Consumer<Runnable> starter;
  private final BiConsumer<Runnable, Long> timer;
  private final BooleanSupplier overloaded;
  private final Queue<Runnable> tasks = new ArrayDeque<>();
  // The latest first, so that those which are not needed run out of time.
  private final Deque<Worker> idle = new ArrayDeque<>();
  private final Set<Worker> busy = new HashSet<>();
  private int threads;
  // Started or woken, and not yet at work.
  private int coming;
  private long checks;
  private int begunSinceCheck;
  private boolean checking;
  private volatile boolean closed;

  /**
   * {@code starter} runs its task on a new thread, and {@code timer} its after some nanoseconds.
   */
  Workers(
      Consumer<Runnable> starter, BiConsumer<Runnable, Long> timer, BooleanSupplier overloaded) {
    this.overloaded = overloaded;
    this.starter = starter;
    this.timer = timer;
  }

  /** A task that comes after the end still runs, since it may be what releases a caller. */
  synchronized void execute(Runnable task) {
    tasks.add(task);
    if (tasks.size() <= coming) {
      return;
    }
    if (!idle.isEmpty()) {
      wake(idle.pop());
    } else if (threads < EAGER || closed) {
      start();
    } else if (!checking) {
      checkLater();
    }
  }

  private void wake(Worker worker) {
    coming++;
    worker.woken = true;
    LockSupport.unpark(worker.thread);
  }

  private void start() {
    starter.accept(this::work);
    threads++;
    coming++;
  }

  private void checkLater() {
    checking = true;
    begunSinceCheck = 0;
    timer.accept(this::check, CHECK_NANOS);
  }

  private synchronized void check() {
    checks++;
    checking = false;
    if (tasks.size() <= coming) {
      return;
    }
    boolean slow = begunSinceCheck < 2 * threads;
    checkLater();
    long stuck = busy.stream().filter(worker -> checks - worker.busySince > STUCK_CHECKS).count();
    // Tasks are also slow when the processors are taken, and then more threads only make it worse.
    if (coming == 0 && (2 * stuck > threads || (slow && !overloaded.getAsBoolean()))) {
      for (int more = Math.min(tasks.size(), Math.max(1, threads / 8)); more > 0; more--) {
        start();
      }
    }
  }

  private void work() {
    Worker self = new Worker();
    for (boolean arriving = true; ; ) {
      Runnable task = take(self, arriving);
      arriving = task == null;
      if (task != null) {
        Log.notify("A task", Runnable::run, task);
        Thread.interrupted();
      } else if (!rest(self)) {
        return;
      }
    }
  }

  /** Returns the next task, or else notes the worker as idle. */
  private synchronized @Nullable Runnable take(Worker self, boolean arriving) {
    coming -= arriving ? 1 : 0;
    Runnable task = tasks.poll();
    if (task == null) {
      busy.remove(self);
      self.woken = false;
      idle.push(self);
    } else {
      busy.add(self);
      self.busySince = checks;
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
    // No check will come for them.
    while (tasks.size() > coming) {
      start();
    }
  }
}
