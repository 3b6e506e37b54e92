package io.typedmodbus.slave;

import io.typedmodbus.TracedFrame;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.internal.Monitor;
import io.typedmodbus.link.internal.Inbox;
import io.typedmodbus.link.internal.Inbox.Ending;
import io.typedmodbus.link.internal.Medium;
import io.typedmodbus.link.internal.Wire;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.concurrent.TimeUnit;

/** Reads one wire's requests and writes their replies. One thread at a time runs it. */
final class Conversation {
  // Replies to the frames of one read share a write, unless that would hold them this long.
  private static final long LONGEST_HOLD_NANOS = TimeUnit.MILLISECONDS.toNanos(1);
  // The specification lets an ASCII frame pause for a second.
  private static final long LONG_SILENCE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final long QUICK_NANOS = TimeUnit.MICROSECONDS.toNanos(200);
  private static final int PROOF_OF_QUICKNESS = 4;

  private final Wire wire;
  private final Responder responder;
  private final Monitor monitor;
  private final Inbox inbox;
  private final byte[] out;
  private final boolean batches;
  private final long silence;
  private final long frameTimeout;
  private long lastBytesAt;
  private long frameBeganAt;
  private int outLength;
  private int quickReplies;
  private volatile boolean writing;
  private volatile long writeDeadline;
  private volatile long lastRequestAt = System.nanoTime();

  Conversation(Wire wire, Service service, SlaveLimits limits, Medium medium) {
    this.wire = wire;
    this.responder = new Responder(service);
    this.monitor = service.monitor();
    this.inbox = new Inbox(responder.parser(), medium, monitor);
    this.batches = medium == Medium.CONNECTION && !limits.echo();
    this.out = new byte[responder.maxReplyLength() + (batches ? 1024 : 0)];
    this.frameTimeout = limits.frameTimeout();
    if (service.framing() == Framing.RTU) {
      silence = limits.frameSilence();
    } else {
      silence =
          medium == Medium.CONNECTION
              ? Long.MAX_VALUE
              : Math.max(LONG_SILENCE_NANOS, limits.frameSilence());
    }
  }

  long lastRequestAt() {
    return lastRequestAt;
  }

  /** Returns whether the last few requests took their handlers next to no time. */
  boolean isQuick() {
    return quickReplies == PROOF_OF_QUICKNESS;
  }

  boolean isBetweenFrames() {
    return inbox.size() == 0;
  }

  /** Returns whether a reply is stuck past its deadline. Any thread may ask. */
  boolean isWriteOverdue(long now) {
    return writing && now - writeDeadline > 0;
  }

  /** Returns the time until an unfinished frame needs attention, even if no byte comes. */
  long nanosUntilDue(long now) {
    return inbox.size() == 0
        ? Long.MAX_VALUE
        : Math.min(silence - (now - lastBytesAt), frameTimeout - (now - frameBeganAt));
  }

  /**
   * Waits for bytes, answers the requests that they complete, and returns whether any bytes came.
   *
   * @throws SocketTimeoutException if a frame or a reply took longer than the frame time-out
   */
  boolean step(long mayWait) throws IOException {
    boolean between = inbox.size() == 0;
    boolean came =
        inbox.fill(wire, between ? mayWait : Math.min(mayWait, nanosUntilDue(System.nanoTime())));
    long now = System.nanoTime();
    if (came) {
      lastBytesAt = now;
      frameBeganAt = between ? now : frameBeganAt;
      answer(Ending.OPEN, now);
    } else if (!between && now - lastBytesAt >= silence) {
      answer(Ending.FINAL, now);
    }
    if (inbox.size() > 0 && now - frameBeganAt >= frameTimeout) {
      if (silence == Long.MAX_VALUE) {
        throw new SocketTimeoutException("a frame was not finished in time");
      }
      answer(Ending.FINAL, now);
    }
    return came;
  }

  private void answer(Ending ending, long began) throws IOException {
    int unparsed = inbox.size();
    long heldSince = began;
    try {
      while (inbox.size() > 0 && inbox.nextFrame(ending)) {
        lastRequestAt = began;
        int length = responder.respond(wire.peer(), wire.role(), out, outLength);
        monitor.trace(TracedFrame.Direction.SENT, wire.peer(), out, outLength, length);
        outLength += length;
        if (inbox.size() > 0
            && (out.length - outLength < responder.maxReplyLength()
                || System.nanoTime() - heldSince > LONGEST_HOLD_NANOS)) {
          flush();
          heldSince = System.nanoTime();
        }
      }
    } finally {
      // Also before a bad header ends the connection: what was carried out is owed its reply.
      flush();
    }
    if (inbox.size() > 0 && inbox.size() < unparsed) {
      frameBeganAt = System.nanoTime();
    }
  }

  private void flush() throws IOException {
    int length = outLength;
    outLength = 0;
    // A handler's interrupt would end every later wait at once, or close a blocking channel.
    Thread.interrupted();
    if (length > 0) {
      long now = System.nanoTime();
      quickReplies =
          now - lastBytesAt < QUICK_NANOS ? Math.min(PROOF_OF_QUICKNESS, quickReplies + 1) : 0;
      writeDeadline = now + frameTimeout;
      writing = true;
      wire.write(out, 0, length, writeDeadline);
      writing = false;
    }
  }
}
