package io.typedmodbus.master.core;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.line.Line;
import io.typedmodbus.link.line.Medium;
import io.typedmodbus.link.line.Monitor;
import io.typedmodbus.pdu.internal.Functions;
import java.util.Arrays;

/**
 * Notices an adapter that echoes though {@code echo()} is not set. The reply to function 06 equals
 * its request, so from then on echoes are removed, lest one confirm a write.
 */
final class EchoWatch {
  private final MasterSettings settings;
  private final Transcript transcript;
  private final Line line;
  private final Monitor monitor;
  private final boolean watching;
  private boolean seen;

  EchoWatch(MasterSettings settings, Transcript transcript, Line line, Monitor monitor) {
    this.settings = settings;
    this.transcript = transcript;
    this.line = line;
    this.monitor = monitor;
    this.watching = !settings.line().echo() && settings.line().medium() != Medium.DATAGRAM;
  }

  /**
   * Takes an echo out of the inbox before a part of it can pass for a reply. Returns false while
   * all that has come may be the start of one.
   */
  boolean screen(Call call) {
    int sent = settings.line().framing().frameLength(call.request.length());
    if (!watching
        || seen
        || settings.maxInFlight() > 1
        || line.inbox.size() != transcript.length()
        || !transcript.agreesWith(line.output(), sent)) {
      return true;
    }
    if (transcript.length() >= sent && !isOwnReply(call)) {
      line.inbox.drop(sent);
      note(true);
    }
    return transcript.length() >= sent;
  }

  private static boolean isOwnReply(Call call) {
    byte[] request = SameRequest.bytes(call.request);
    return call.request.mismatch(request, 0, request.length) == null;
  }

  /** Returns whether the reply that a read has kept could as well be its echo. */
  boolean mayBeEcho(Call call) {
    return watching
        && !seen
        && call.request.function() <= Functions.READ_DISCRETE_INPUTS
        && repliesWithItself(call);
  }

  private static boolean repliesWithItself(Call call) {
    return call.replyLength == call.request.length()
        && Arrays.equals(
            SameRequest.bytes(call.request), 0, call.replyLength, call.reply, 0, call.replyLength);
  }

  void answered(Call call) {
    Framing framing = settings.line().framing();
    if (watching
        && !seen
        && transcript.length()
            >= framing.frameLength(call.request.length()) + framing.frameLength(call.replyLength)
        && !repliesWithItself(call)
        && transcript.holdsRequestOf(call)) {
      note(true);
    }
  }

  Failure failed(Call call, Failure failure) {
    if (!watching || transcript.length() == 0) {
      return failure;
    }
    if (transcript.holdsRequestOf(call)) {
      note(seen || !isOwnReply(call));
    } else if (seen && transcript.isReplyTo(call)) {
      note(false);
      return Failure.timeout("its reply was taken for an echo, but the adapter echoes no more");
    }
    return seen ? failure.with("the adapter hands back what is sent, so set echo()") : failure;
  }

  private void note(boolean echoes) {
    if (echoes && !seen) {
      monitor.warn(
          "The adapter of "
              + settings.name()
              + " hands back what is sent. Set echo() on the builder; without it, a write before"
              + " the first read can be confirmed by its own echo");
    }
    seen = echoes;
    line.expectEchoes(echoes);
  }
}
