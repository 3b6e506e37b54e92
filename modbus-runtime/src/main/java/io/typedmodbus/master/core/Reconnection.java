package io.typedmodbus.master.core;

import io.typedmodbus.link.line.Backoff;
import io.typedmodbus.link.line.Line;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Decides when a master's link is opened, with growing pauses while that fails. */
final class Reconnection {
  // A call waits for an attempt that is this near; otherwise it fails at once.
  private static final long WORTH_WAITING_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private final Backoff backoff;
  private boolean open;
  private long nextAttempt = Line.LONG_AGO;
  private long openedAt;
  private boolean used;
  private int failures;
  private @Nullable Failure lastFailure;

  Reconnection(Backoff backoff) {
    this.backoff = backoff;
  }

  boolean isOpen() {
    return open;
  }

  /** Returns when to try to open the link; never while it is open or being opened. */
  long nextAttempt() {
    return nextAttempt;
  }

  void attempting() {
    nextAttempt = Line.NEVER;
  }

  @Nullable Failure lastFailure() {
    return lastFailure;
  }

  /** Returns why a new call need not wait for the link, or null if it should. */
  @Nullable Failure refusal(long now) {
    return nextAttempt != Line.NEVER && nextAttempt > now + WORTH_WAITING_NANOS
        ? lastFailure
        : null;
  }

  void opened(long now) {
    open = true;
    openedAt = now;
    used = false;
    lastFailure = null;
  }

  void used() {
    used = true;
  }

  void failed(Failure failure, long now) {
    open = false;
    failures = Math.min(failures + 1, Long.SIZE);
    lastFailure = failure;
    nextAttempt = now + backoff.after(failures);
  }

  /**
   * Has the link replaced at once, unless the peer keeps closing it before it has carried a
   * request; then it returns false.
   */
  boolean lost(long now) {
    boolean worked = used || now - openedAt > backoff.firstNanos();
    if (!worked && failures > 0) {
      return false;
    }
    open = false;
    failures = worked ? 0 : 1;
    nextAttempt = now;
    return true;
  }
}
