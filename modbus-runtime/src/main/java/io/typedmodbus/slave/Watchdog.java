package io.typedmodbus.slave;

import io.typedmodbus.internal.Threads;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Lets the selector's thread serve a quick connection itself, which saves two context switches a
 * request. Should that ever block, a watchdog leaves the thread to it and has another take over.
 */
final class Watchdog {
  private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

  private final Threads threads;
  private final Consumer<Client> takeOver;
  private @Nullable Client current;
  private long served;
  private boolean watched;

  /** {@code takeOver} is told of the connection that a thread was left with. */
  Watchdog(Threads threads, Consumer<Client> takeOver) {
    this.threads = threads;
    this.takeOver = takeOver;
  }

  synchronized void enter(Client client) {
    current = client;
    served++;
    watch();
  }

  /** Returns false if another thread has taken over meanwhile. */
  synchronized boolean leave(Client client) {
    boolean inCharge = client.equals(current);
    current = inCharge ? null : current;
    return inCharge;
  }

  private void watch() {
    if (!watched) {
      watched = true;
      long seen = served;
      threads.after(PATIENCE_NANOS, () -> check(seen));
    }
  }

  private synchronized void check(long seen) {
    watched = false;
    Client stuck = current;
    if (stuck != null && served == seen) {
      takeOver.accept(stuck);
      current = null;
    } else if (stuck != null) {
      watch();
    }
  }
}
