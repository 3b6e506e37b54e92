package io.typedmodbus.master;

import io.typedmodbus.internal.Log;
import io.typedmodbus.internal.Monitor;
import io.typedmodbus.internal.SerialExecutor;
import io.typedmodbus.internal.Threads;
import io.typedmodbus.link.internal.Wire;
import java.io.IOException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Keeps a master's link open: it reopens it in the background, with growing pauses. */
final class Connection {
  // A call waits for an attempt that is this near; otherwise it fails at once.
  private static final long WORTH_WAITING_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private final MasterSettings settings;
  private final Monitor monitor;
  private final Threads threads;
  private final @Nullable Consumer<? super ConnectionState> stateListener;
  private final Executor notifications;
  private Consumer<@Nullable Failure> onChange = failure -> {};
  private BiConsumer<Wire, IOException> onEnd = (ended, cause) -> {};
  private volatile @Nullable Wire wire;
  private volatile ConnectionState state = ConnectionState.CONNECTING;
  private volatile long nextAttempt;
  private volatile @Nullable Failure lastFailure;
  private int failures;
  private long openedAt;
  private boolean everConnected;
  private @Nullable Thread connector;
  private @Nullable Future<?> timer;

  Connection(
      MasterSettings settings,
      Monitor monitor,
      Threads threads,
      @Nullable Consumer<? super ConnectionState> stateListener) {
    this.settings = settings;
    this.monitor = monitor;
    this.threads = threads;
    this.stateListener = stateListener;
    this.notifications = new SerialExecutor(threads);
  }

  void start(
      Consumer<@Nullable Failure> changeListener, BiConsumer<Wire, IOException> endListener) {
    onEnd = endListener;
    onChange = changeListener;
    threads.execute(this::attempt);
  }

  @Nullable Wire wire() {
    return wire;
  }

  ConnectionState state() {
    return state;
  }

  /** Returns why a new call need not wait for the link, or null if it should. */
  @Nullable Failure refusal() {
    return state == ConnectionState.DISCONNECTED
            && nextAttempt - System.nanoTime() > WORTH_WAITING_NANOS
        ? lastFailure
        : null;
  }

  /** Waits for the link, and returns null or why it is not open. */
  synchronized @Nullable Failure await(long timeoutNanos, boolean throughFailures) {
    long deadline = System.nanoTime() + timeoutNanos;
    while (state != ConnectionState.CONNECTED && !(everConnected && !throughFailures)) {
      long left = deadline - System.nanoTime();
      if (state == ConnectionState.CLOSED) {
        return Failure.CLOSED;
      }
      if (lastFailure != null && (left <= 0 || !throughFailures)) {
        return lastFailure;
      }
      if (left <= 0) {
        return new Failure(
            Failure.Kind.LINK,
            "the link did not open within " + Failure.millis(timeoutNanos),
            null);
      }
      try {
        TimeUnit.NANOSECONDS.timedWait(this, left);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return Failure.INTERRUPTED;
      }
    }
    return null;
  }

  private void attempt() {
    synchronized (this) {
      if (state == ConnectionState.CLOSED) {
        return;
      }
      connector = Thread.currentThread();
      enter(ConnectionState.CONNECTING);
    }
    try {
      Wire opened = settings.route().open(System.nanoTime() + settings.timeout());
      if (adopt(opened)) {
        onChange.accept(null);
        opened.whenEnded(cause -> onEnd.accept(opened, cause));
      } else {
        opened.close();
      }
    } catch (IOException e) {
      backOff(Failure.link("the link cannot be opened", e));
    }
  }

  private synchronized boolean adopt(Wire opened) {
    connector = null;
    if (state == ConnectionState.CLOSED) {
      return false;
    }
    if (everConnected) {
      monitor.reconnects.increment();
    }
    everConnected = true;
    wire = opened;
    openedAt = System.nanoTime();
    lastFailure = null;
    enter(ConnectionState.CONNECTED);
    return true;
  }

  /**
   * Replaces the wire: at once, unless the peer keeps closing it before it has carried a request.
   */
  void lost(Wire broken, IOException cause, boolean hasSent) {
    boolean refused;
    synchronized (this) {
      if (!broken.equals(wire)) {
        return;
      }
      boolean wasUsed = hasSent || System.nanoTime() - openedAt > settings.backoff().firstNanos();
      wire = null;
      failures = wasUsed ? 0 : failures;
      refused = !wasUsed && failures > 0;
      failures += wasUsed || refused ? 0 : 1;
      enter(ConnectionState.DISCONNECTED);
    }
    Log.debug("Lost " + settings.route().name() + ": " + Wire.reason(cause));
    // Closing a serial port takes a while, which is not the driver's to spend.
    threads.execute(
        () -> {
          broken.close();
          if (refused) {
            backOff(Failure.link("the link was lost right after opening", cause));
          } else {
            attempt();
          }
        });
  }

  private void backOff(Failure failure) {
    synchronized (this) {
      connector = null;
      if (state == ConnectionState.CLOSED) {
        return;
      }
      failures = Math.min(failures + 1, Long.SIZE);
      long pause = settings.backoff().after(failures);
      lastFailure = failure;
      nextAttempt = System.nanoTime() + pause;
      enter(ConnectionState.DISCONNECTED);
      timer = threads.schedule(() -> threads.execute(this::attempt), pause);
    }
    onChange.accept(failure);
  }

  private synchronized void enter(ConnectionState next) {
    Consumer<? super ConnectionState> listener = stateListener;
    if (state != next && listener != null) {
      notifications.execute(() -> listener.accept(next));
    }
    state = next;
    notifyAll();
  }

  void close() {
    Wire open;
    synchronized (this) {
      open = wire;
      wire = null;
      enter(ConnectionState.CLOSED);
      if (connector != null) {
        connector.interrupt();
      }
      if (timer != null) {
        timer.cancel(false);
      }
    }
    Wire.discard(open);
  }
}
