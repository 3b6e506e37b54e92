package io.typedmodbus.master.driver;

import io.typedmodbus.schedule.Scheduler;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;

/** Runs what follows from the end of a master's calls, outside its lock. */
final class Completions {
  private final Scheduler scheduler;
  private final Executor usersLane;
  private final Executor ownLane;
  // One for each task that has not begun, and one until the master is closed.
  private final AtomicInteger holders = new AtomicInteger(1);

  Completions(Scheduler scheduler) {
    this.scheduler = scheduler;
    this.usersLane = scheduler.newLane();
    this.ownLane = scheduler.newOwnLane();
  }

  /** Runs users' code, such as a future's callbacks. */
  void forUser(Runnable task) {
    if (hold()) {
      usersLane.execute(() -> runHeld(task));
    } else {
      scheduler.spawnForUser(task);
    }
  }

  /** Runs the next step of a call, a poll or a gateway. */
  void forLibrary(Runnable task) {
    if (hold()) {
      ownLane.execute(() -> runHeld(task));
    } else {
      scheduler.spawn(task);
    }
  }

  private boolean hold() {
    return holders.getAndUpdate(count -> count == 0 ? 0 : count + 1) > 0;
  }

  private void runHeld(Runnable task) {
    if (holders.decrementAndGet() > 0) {
      task.run();
    } else {
      try (scheduler) {
        task.run();
      }
    }
  }

  /**
   * Lets go of the threads once all tasks have begun. A callback may block until a later future
   * completes, which takes those threads.
   */
  void close() {
    runHeld(() -> {});
  }
}
