package io.typedmodbus.master.core;

import io.typedmodbus.link.line.Backoff;
import io.typedmodbus.link.line.Line;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a master's link is opened: with growing pauses while that fails, on demand after it
 * was closed for being idle, or whenever a device has dialled in.
 */
final class Reconnection {
  // A call waits for an attempt that is this near; otherwise it fails at once.
  private static final long WORTH_WAITING_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private final Backoff backoff;
  private final boolean listens;
  private boolean open;
  private boolean attempting;
  private boolean resting;
  private int dialledIn;
  private long nextAttempt;
  private long openedAt;
  private boolean used;
  private int failures;
  private @Nullable Failure lastFailure;

  Reconnection(Backoff backoff, boolean listens) {
    this.backoff = backoff;
    this.listens = listens;
    this.nextAttempt = listens ? Line.NEVER : Line.LONG_AGO;
  }

  boolean isOpen() {
    return open;
  }

  long openedAt() {
    return openedAt;
  }

  /** Returns when to try to open the link; never while it is open or being opened. */
  long nextAttempt() {
    if (open || attempting) {
      return Line.NEVER;
    }
    return !listens ? nextAttempt : dialledIn > 0 ? Line.LONG_AGO : Line.NEVER;
  }

  void attempting() {
    attempting = true;
    dialledIn = Math.max(0, dialledIn - 1);
  }

  void dialledIn() {
    dialledIn++;
  }

  /** Returns whether a newer connection waits to take the open one's place. */
  boolean isSuperseded() {
    return open && dialledIn > 0;
  }

  @Nullable Failure lastFailure() {
    return lastFailure;
  }

  /** Returns why a new call need not wait for the link, or null if it should. */
  @Nullable Failure refusal(long now) {
    return nextAttempt() != Line.NEVER && nextAttempt() > now + WORTH_WAITING_NANOS
        ? lastFailure
        : null;
  }

  void opened(long now) {
    open = true;
    attempting = false;
    resting = false;
    openedAt = now;
    used = false;
    lastFailure = null;
  }

  void used() {
    used = true;
  }

  boolean isUsed() {
    return used;
  }

  void failed(Failure failure, long now) {
    open = false;
    attempting = false;
    resting = false;
    failures = Math.min(failures + 1, Long.SIZE);
    lastFailure = failure;
    nextAttempt = now + backoff.after(failures);
  }

  /**
   * Has the link replaced at once, unless the peer keeps closing it before it has carried a
   * request; then it returns false.
   */
  boolean lost(long now) {
    boolean worked = used || listens || now - openedAt > backoff.firstNanos();
    if (!worked && failures > 0) {
      return false;
    }
    open = false;
    failures = worked ? 0 : 1;
    nextAttempt = now;
    return true;
  }

  /** Closes the link until it is {@link #wantedAt wanted}. */
  void rest() {
    open = false;
    resting = true;
    failures = 0;
    nextAttempt = Line.NEVER;
  }

  void wantedAt(long time) {
    nextAttempt = resting ? time : nextAttempt;
  }

  /** Returns whether the link is closed by choice, or being opened again after that. */
  boolean isResting() {
    return resting;
  }
}
