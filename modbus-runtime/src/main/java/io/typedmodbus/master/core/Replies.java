package io.typedmodbus.master.core;

import io.typedmodbus.link.line.Line;
import org.jspecify.annotations.Nullable;

/**
 * Decides which request a reply belongs to, and ends attempts accordingly. It outlives each wire,
 * because a serial line or a gateway can deliver an old reply on a new one.
 */
interface Replies {
  /** Hears that a new wire is in use. */
  default void opened() {}

  /** Returns whether a transaction id must not be used now. */
  default boolean isTaken(int transactionId) {
    return false;
  }

  /** Returns until when a unit is left alone after a time-out. */
  default long pausedUntil(int unit) {
    return Line.LONG_AGO;
  }

  /** Returns until when a call waits for a reply that its unit may still owe. */
  default long inDoubtUntil(Call call) {
    return Line.LONG_AGO;
  }

  /** Returns how much longer a call takes if it follows another that was left unanswered. */
  default long delayAfter(Call unanswered, Call next) {
    return 0;
  }

  /** Returns whether something has come that may be the reply to the attempt in flight. */
  boolean hasHeard();

  /** Hears that the process has stood still, so that replies may have piled up unread. */
  default void resumed(long now) {}

  /** Hears that a request is going out. */
  default void sending(Call call, long now) {}

  /** Handles the frame that the parser holds. */
  void onFrame(long now);

  /** Acts on damage and on the passing of time, and returns when it wants to again. */
  long advance(long now);

  /**
   * Returns when the passing of time next settles a doubt, and first a time shortly before. If the
   * process is paused over that decision, the earlier wake-up is late and so shows the pause.
   */
  default long nextDecision(long now) {
    return Line.NEVER;
  }

  /** Ends an attempt whose time is up, if something has come for it; returns whether it did. */
  default boolean conclude(Call call, long now) {
    return false;
  }

  /** Hears that the caller's time is up, and returns whether the call has a reply after all. */
  default boolean acceptsAtDeadline(Call call, long now) {
    return false;
  }

  /** Hears that an attempt is ending without its reply, which may yet come. */
  void unanswered(Call call, long now);

  /** Returns why a connection cannot be trusted any more, once; or null. */
  @Nullable String takeDistrust();
}
