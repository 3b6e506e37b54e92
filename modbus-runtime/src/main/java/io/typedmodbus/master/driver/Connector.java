package io.typedmodbus.master.driver;

import io.typedmodbus.link.line.Medium;
import io.typedmodbus.link.line.Peer;
import io.typedmodbus.link.wire.Dial;
import io.typedmodbus.link.wire.Route;
import io.typedmodbus.link.wire.Wire;
import io.typedmodbus.master.ConnectionState;
import io.typedmodbus.master.core.Failure;
import io.typedmodbus.schedule.Scheduler;
import io.typedmodbus.schedule.SerialExecutor;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Opens and closes a master's wires on pooled threads, since either may block, and tells users
 * where the link stands. Its owner's lock guards it.
 */
final class Connector {
  /** Hears how an attempt to open the link went, under the lock. */
  interface Outcomes {
    void opened(Wire wire);

    void failed(Failure failure);
  }

  private final Object lock;
  private final Route route;
  private final long timeout;
  private final Scheduler scheduler;
  private final Outcomes outcomes;
  private final @Nullable Consumer<? super ConnectionState> listener;
  // One after the other, since a serial port opens only once it has closed.
  private final Executor work;
  private final Executor notifications;
  private volatile ConnectionState state = ConnectionState.CONNECTING;
  private @Nullable Thread opener;
  private @Nullable Dial ringing;
  private boolean lookingUp;

  Connector(
      Object lock,
      Route route,
      long timeout,
      Scheduler scheduler,
      Outcomes outcomes,
      @Nullable Consumer<? super ConnectionState> listener) {
    this.lock = lock;
    this.route = route;
    this.timeout = timeout;
    this.scheduler = scheduler;
    this.outcomes = outcomes;
    this.listener = listener;
    this.work = new SerialExecutor(scheduler::spawn);
    this.notifications = new SerialExecutor(scheduler::spawn);
  }

  ConnectionState state() {
    return state;
  }

  void enter(ConnectionState next) {
    Consumer<? super ConnectionState> told = listener;
    if (state != next && state != ConnectionState.CLOSED) {
      state = next;
      if (told != null) {
        notifications.execute(() -> told.accept(next));
      }
    }
    if (next == ConnectionState.CLOSED) {
      if (opener != null) {
        opener.interrupt();
      }
      Wire.discard(ringing);
    }
    lock.notifyAll();
  }

  void open(boolean afterRest) {
    if (!afterRest) {
      enter(ConnectionState.CONNECTING);
    }
    work.execute(() -> attempt(this::begin));
  }

  /** Returns the wire, or null if a later part of the attempt will. */
  private interface Part {
    @Nullable Wire run() throws IOException;
  }

  private @Nullable Wire begin() throws IOException {
    long deadline = System.nanoTime() + timeout;
    Dial dial = route.opener().dial();
    if (dial == null) {
      return route.open(timeout);
    }
    if (!dial.isRinging()) {
      return dial.finish(deadline);
    }
    synchronized (lock) {
      opener = null;
      ringing = dial;
      try {
        if (state == ConnectionState.CLOSED) {
          throw new ClosedChannelException();
        }
        dial.whenDecided(
            scheduler, deadline, () -> work.execute(() -> attempt(() -> dial.finish(deadline))));
      } catch (IOException e) {
        dial.close();
        throw e;
      }
    }
    return null;
  }

  private void attempt(Part part) {
    synchronized (lock) {
      if (state == ConnectionState.CLOSED) {
        return;
      }
      opener = Thread.currentThread();
      ringing = null;
    }
    Wire wire;
    try {
      wire = part.run();
    } catch (IOException | RuntimeException | Error e) {
      Failure failure = Failure.link("the link cannot be opened: " + Wire.reason(e), e);
      report(ConnectionState.DISCONNECTED, () -> outcomes.failed(failure));
      return;
    }
    if (wire != null && !report(ConnectionState.CONNECTED, () -> outcomes.opened(wire))) {
      wire.close();
    }
  }

  /** Returns false if the master has been closed meanwhile. */
  private boolean report(ConnectionState next, Runnable outcome) {
    synchronized (lock) {
      opener = null;
      if (state == ConnectionState.CLOSED) {
        return false;
      }
      enter(next);
      outcome.run();
      return true;
    }
  }

  /** Closes a wire. What a troubled one has not delivered must never arrive. */
  void retire(Wire wire, boolean resting, boolean troubled) {
    if (!resting) {
      enter(ConnectionState.DISCONNECTED);
    }
    if (troubled || !resting) {
      wire.discardUnsent();
    }
    work.execute(wire::close);
  }

  /** Looks a UDP host's name up again, since no connection breaks when its address changes. */
  void checkAddress(Peer peer, Runnable onMoved) {
    if (route.medium() == Medium.DATAGRAM && !lookingUp) {
      lookingUp = true;
      scheduler.spawn(
          () -> {
            boolean moved = route.hasLeft(peer);
            synchronized (lock) {
              lookingUp = false;
              if (moved) {
                onMoved.run();
              }
            }
          });
    }
  }
}
