package io.typedmodbus.schedule;

import java.io.IOException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.time.Instant;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;

/** The time and the threads that drivers run on. A simulation supplies its own. */
public interface Scheduler extends AutoCloseable {
  /** Returns nanoseconds that never go back, from near zero, so they compare without overflow. */
  long now();

  /** Returns the time of day, for users to read. */
  Instant timeOfDay();

  /** Runs a task, which must not block, after a delay. */
  Future<?> schedule(Runnable task, long delayNanos);

  /** Runs a task, which may block, at once on another thread. */
  void spawn(Runnable task);

  /**
   * Returns an executor for users' code. It begins tasks in order, each after the one before has
   * ended or has blocked.
   */
  Executor newLane();

  /** If called from a lane on the I/O thread, has the task run after that lane and returns true. */
  boolean defer(Runnable task);

  /**
   * Runs a listener, which must not block, whenever the channel is ready for its key's interest.
   */
  SelectionKey register(SelectableChannel channel, Runnable listener) throws IOException;

  @Override
  void close();
}
