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
import java.util.function.Predicate;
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

  private static final long LONG_TASK_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
  private static final double TASKS_REMEMBERED = 64;
  // A thread that only lacks a processor still ends many quick tasks for each that was interrupted.
  private static final double SHARE_THAT_SHOWS_BLOCKING = 0.7;
  private static final ThreadLocal<@Nullable Worker> CURRENT = new ThreadLocal<>();

  private final class Worker {
    // The number of the check before which it began its task.
    long busySince;
    boolean waits;
    volatile boolean woken;
    final Thread thread = Thread.currentThread();

    void beginWaiting() {
      synchronized (Workers.this) {
        waits = true;
        waiting++;
        provide();
      }
    }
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
  private int waiting;
  private double shareOfLongTasks;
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
    provide();
  }

  /** Hears that the current thread, if it is a worker, will wait for a peer in its task. */
  static void aboutToWait() {
    Worker self = CURRENT.get();
    if (self != null && !self.waits) {
      self.beginWaiting();
    }
  }

  private void provide() {
    if (tasks.size() <= coming) {
      return;
    }
    if (!idle.isEmpty()) {
      wake(idle.pop());
    } else if (threads - waiting < EAGER || closed) {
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
    int more = threadsToAdd();
    checkLater();
    for (int started = 0; started < more && tasks.size() > coming; started++) {
      start();
    }
  }

  private int threadsToAdd() {
    if (shareOfLongTasks > SHARE_THAT_SHOWS_BLOCKING
        || mostAre(worker -> worker.thread.getState() == Thread.State.TIMED_WAITING)) {
      return (threads - waiting) / 4;
    }
    // Tasks are also slow when the processors are taken, and then more threads only make it worse.
    boolean slow = begunSinceCheck < 2 * (threads - waiting) && !overloaded.getAsBoolean();
    return coming == 0 && (slow || mostAre(worker -> checks - worker.busySince > STUCK_CHECKS))
        ? (threads - waiting) / 8
        : 0;
  }

  private boolean mostAre(Predicate<Worker> test) {
    return 2 * busy.stream().filter(worker -> !worker.waits && test.test(worker)).count()
        > threads - waiting;
  }

  private void work() {
    Worker self = new Worker();
    CURRENT.set(self);
    do {
      for (Runnable task = arrive(self); task != null; ) {
        long began = System.nanoTime();
        Log.notify("A task", Runnable::run, task);
        Thread.interrupted();
        task = finish(self, System.nanoTime() - began);
      }
    } while (rest(self));
  }

  private synchronized @Nullable Runnable arrive(Worker self) {
    coming--;
    return take(self);
  }

  private synchronized @Nullable Runnable finish(Worker self, long took) {
    if (self.waits) {
      self.waits = false;
      waiting--;
    } else {
      shareOfLongTasks += ((took > LONG_TASK_NANOS ? 1 : 0) - shareOfLongTasks) / TASKS_REMEMBERED;
    }
    return take(self);
  }

  /** Returns the next task, or else notes the worker as idle. */
  private @Nullable Runnable take(Worker self) {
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
