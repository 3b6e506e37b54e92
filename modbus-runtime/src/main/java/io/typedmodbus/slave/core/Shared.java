package io.typedmodbus.slave.core;

import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** What the sessions of one slave share: the order of writes, the handlers and the memory. */
public final class Shared {
  public final Budget budget;
  private final Queue<Runnable> woken = new ArrayDeque<>();
  private final WriteOrder order = new WriteOrder(woken::add);
  private final HandlerLimit handlers;

  public Shared(SessionSettings settings) {
    this.budget = new Budget(settings.maxMemory());
    this.handlers = new HandlerLimit(settings.handlerThreads(), woken::add);
  }

  void arrive(Job job) {
    order.arrive(job);
  }

  /** Returns whether a job may begin. If not, {@code wake} is handed out when to ask again. */
  boolean admits(Job job, Runnable wake) {
    if (order.admits(job, wake)) {
      return handlers.admits(job, wake);
    }
    // If the job was woken for a place in its handler, another job gets that place.
    handlers.leave(job, false);
    return false;
  }

  /** Hears that a job has been finished, or has been dropped before it began. */
  void leave(Job job, boolean hadBegun) {
    handlers.leave(job, hadBegun);
    order.leave(job);
  }

  /** Returns the wake-up of a session whose job is no longer held back, or null. */
  public @Nullable Runnable nextWoken() {
    return woken.poll();
  }
}
