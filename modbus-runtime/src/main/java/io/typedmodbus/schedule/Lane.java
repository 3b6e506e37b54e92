package io.typedmodbus.schedule;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/**
 * Runs one source's tasks in order: on the loop while it is quick, and otherwise on a pooled
 * thread. A task that blocks is overtaken, since it may be waiting for a later one.
 */
final class Lane implements Executor {
  private static final long QUICK_NANOS = TimeUnit.MICROSECONDS.toNanos(500);
  private static final int PROOF_OF_QUICKNESS = 4;

  private final Executor threads;
  private final Predicate<Runnable> loop;
  private final Relief relief;
  private final Queue<Runnable> tasks = new ArrayDeque<>(2);
  private final Runnable drainOnLoop = this::drainOnLoop;
  private boolean draining;
  private boolean justOvertaken;
  private int quickTasks;

  /** {@code loop} takes a task for the I/O thread, or returns false. */
  Lane(Pool pool, Executor threads, Predicate<Runnable> loop) {
    this.threads = threads;
    this.loop = loop;
    this.relief = new Relief(pool, this::overtake);
  }

  @Override
  public synchronized void execute(Runnable task) {
    tasks.add(task);
    if (draining) {
      relief.watch();
    } else {
      start();
    }
  }

  private synchronized void overtake() {
    // After two in a row the rest are likely to block too, and would each hold up the next.
    while (justOvertaken && !tasks.isEmpty()) {
      Runnable task = tasks.remove();
      threads.execute(() -> Log.notify("A task", Runnable::run, task));
    }
    justOvertaken = true;
    quickTasks = 0;
    start();
  }

  private void start() {
    draining = !tasks.isEmpty();
    justOvertaken &= draining;
    if (draining && !(isQuick() && loop.test(drainOnLoop))) {
      threads.execute(() -> drain(false));
    }
  }

  private boolean isQuick() {
    return quickTasks == PROOF_OF_QUICKNESS;
  }

  private void drainOnLoop() {
    drain(true);
  }

  private void drain(boolean onLoop) {
    int share;
    Runnable task;
    synchronized (this) {
      share = tasks.size();
      task = tasks.remove();
    }
    for (long began = System.nanoTime(); relief.run(task, share > 1); ) {
      long now = System.nanoTime();
      synchronized (this) {
        justOvertaken = false;
        quickTasks = now - began < QUICK_NANOS ? Math.min(PROOF_OF_QUICKNESS, quickTasks + 1) : 0;
        // The loop gets back to its channels after the tasks that were here at the start.
        share = onLoop ? share - 1 : tasks.size();
        if (share == 0 || onLoop != isQuick()) {
          start();
          return;
        }
        task = tasks.remove();
      }
      began = now;
    }
  }
}
