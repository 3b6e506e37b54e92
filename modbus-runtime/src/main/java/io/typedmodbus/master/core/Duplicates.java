package io.typedmodbus.master.core;

import io.typedmodbus.link.line.Line;
import io.typedmodbus.pdu.Request;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Notices when one unit's replies may be shifted by a duplicate, which came just after the next
 * request had gone out. With look-alike requests sent back to back, such a shift would stay.
 */
final class Duplicates {
  // Equal values look like duplicates, so listening may take only one part in this many.
  private static final int TIME_PER_CHECK = 20;
  // A duplicate of an older reply leaves no sign, so a stream without a pause is checked anyway.
  private static final int WINDOWS_PER_AUDIT = 10;

  private final Tolerance tolerance;
  private byte[] lastReply = {};
  private int lastLength;
  private @Nullable Request<?> lastRequest;
  private long lastReplyAt = Line.LONG_AGO;
  private long lastPauseAt;
  private boolean suspect;
  private long nextCheckAt = Line.LONG_AGO;

  Duplicates(Tolerance tolerance) {
    this.tolerance = tolerance;
  }

  /**
   * Returns whether to wait for a second reply before the call takes the one that it has kept.
   *
   * @param patience the time within which a unit sends a reply that it owes
   */
  boolean mustListen(Call call, long patience, long now) {
    boolean backToBack = call.sentAt - lastReplyAt < patience;
    boolean twin = Arrays.equals(lastReply, 0, lastLength, call.reply, 0, call.replyLength);
    lastPauseAt = backToBack ? lastPauseAt : now;
    boolean auditDue = now - lastPauseAt >= WINDOWS_PER_AUDIT * call.window;
    suspect = twin || auditDue || (suspect && backToBack);
    Request<?> previous = lastRequest;
    if (!suspect || !backToBack || previous == null || now < nextCheckAt) {
      return false;
    }
    suspect = tolerance.mismatch(previous, call.reply, call.replyLength) == null;
    // Shifted replies to one and the same request are only old, but must not stay so for good.
    return suspect && (auditDue || !SameRequest.test(previous, call.request));
  }

  /** Hears that no second reply came. */
  void heardNothing(long patience, long now) {
    suspect = false;
    lastPauseAt = now;
    nextCheckAt = now + TIME_PER_CHECK * patience;
  }

  /** Hears that a reply too many may be on its way. */
  void suspect() {
    suspect = true;
    nextCheckAt = Line.LONG_AGO;
  }

  void accepted(Call call, long repliedAt) {
    if (lastReply.length < call.replyLength) {
      lastReply = new byte[call.replyLength];
    }
    System.arraycopy(call.reply, 0, lastReply, 0, call.replyLength);
    lastLength = call.replyLength;
    lastRequest = call.request;
    lastReplyAt = repliedAt;
  }
}
