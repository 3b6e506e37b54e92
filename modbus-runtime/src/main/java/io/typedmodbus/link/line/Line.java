package io.typedmodbus.link.line;

import io.typedmodbus.TracedFrame;
import io.typedmodbus.frame.FrameParser;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;

/** One end of a link: the bytes that came, those to go, and when the line is free to carry them. */
public final class Line {
  /** A time that is later than any other. */
  public static final long NEVER = Long.MAX_VALUE;

  /** A time that is earlier than any other, even with a few durations added. */
  public static final long LONG_AGO = Long.MIN_VALUE / 2;

  private static final long ECHO_PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  // Switching a transceiver on can put a stray byte or two before the echo.
  private static final int MOST_NOISE_BEFORE_ECHO = 4;

  public final Inbox inbox;
  private final LineSettings settings;
  private final Monitor monitor;
  private byte[] output = {};
  private int outputLength;
  private Peer addressee = Peer.NOBODY;
  private boolean writing;
  private long lastBytesAt = LONG_AGO;
  private long lastBitAt = LONG_AGO;
  private boolean echoes;
  private int echoLength;
  private int echoLeft;
  private int noiseAllowed;
  private boolean echoDiffered;

  public Line(LineSettings settings, FrameParser parser, Monitor monitor) {
    this.settings = settings;
    this.monitor = monitor;
    this.echoes = settings.echo();
    this.inbox = new Inbox(parser, settings.medium(), monitor);
  }

  /** Forgets all that belonged to a wire that is gone. */
  public void reset() {
    inbox.clear();
    outputLength = 0;
    writing = false;
    echoLeft = 0;
  }

  /** Takes the bytes just read into the inbox's room, and returns whether any were not an echo. */
  public boolean arrived(int count, Peer from, long now) {
    int echoed = 0;
    for (; echoed < count && echoLeft > 0; echoed++) {
      // By count, not by content: an echo that a collision damaged must go too.
      boolean differs = inbox.buffer()[inbox.end() + echoed] != output[echoLength - echoLeft];
      boolean noise = differs && noiseAllowed > 0;
      echoDiffered |= differs && !noise;
      noiseAllowed = noise ? noiseAllowed - 1 : 0;
      echoLeft -= noise ? 0 : 1;
    }
    inbox.add(echoed, count - echoed, from);
    lastBytesAt = now;
    return count > echoed;
  }

  /** Finds the next frame, and returns whether the parser now holds one. */
  public boolean nextFrame(Inbox.Ending ending) {
    boolean found = inbox.size() > 0 && inbox.nextFrame(ending);
    if (found && echoDiffered && inbox.lastFrameIs(output, echoLength)) {
      // Other bytes were counted in its place. A reply to function 06 would look just the same.
      echoDiffered = false;
      return nextFrame(ending);
    }
    if (found) {
      // Where bytes travel faster than the baud rate says, an answer shows that ours have left.
      lastBitAt = Math.min(lastBitAt, lastBytesAt);
    }
    return found;
  }

  public long lastBytesAt() {
    return lastBytesAt;
  }

  /** Adds a frame to the output. */
  public void send(int transactionId, int unit, byte[] pdu, int pduLength, Peer to, long now) {
    int length = settings.framing().frameLength(pduLength);
    if (output.length < outputLength + length) {
      output = Arrays.copyOf(output, 2 * outputLength + length);
    }
    settings.encode(transactionId, unit, pdu, pduLength, output, outputLength);
    if (echoes) {
      echoLeft = length;
      echoLength = length;
      echoDiffered = false;
      noiseAllowed = MOST_NOISE_BEFORE_ECHO;
    }
    monitor.trace(TracedFrame.Direction.SENT, to, output, outputLength, length);
    outputLength += length;
    addressee = to;
    lastBitAt = now + length * settings.character();
  }

  public byte[] output() {
    return output;
  }

  public int outputLength() {
    return outputLength;
  }

  public Peer addressee() {
    return addressee;
  }

  /** Hears that the wire has been given the output. */
  public void handedOver() {
    outputLength = 0;
    writing = true;
  }

  /** Hears that the wire has passed all of it on. */
  public void written(long now) {
    writing = false;
    lastBitAt = Math.max(lastBitAt, now);
  }

  public boolean isWriting() {
    return writing;
  }

  /** Returns whether a frame has yet to leave, or to come back as an echo. */
  public boolean isSending() {
    return outputLength > 0 || writing || echoLeft > 0;
  }

  /** Returns when the last frame has left: a port's buffer takes it sooner than its line does. */
  public long lastBitAt() {
    return lastBitAt;
  }

  /** Returns whether frames may share one write. */
  public boolean batches() {
    return settings.medium() == Medium.CONNECTION && !echoes;
  }

  /** Returns when a frame may be sent, as far as is known now. */
  public long freeAt() {
    return isSending() ? NEVER : Math.max(lastBytesAt, lastBitAt) + settings.gap();
  }

  /** Returns when an awaited echo is taken to be missing. */
  public long echoDeadline() {
    return echoLeft == 0 || writing || outputLength > 0
        ? NEVER
        : Math.max(lastBytesAt, lastBitAt) + ECHO_PATIENCE_NANOS;
  }

  /** Says whether the frames that are sent from now on come back. */
  public void expectEchoes(boolean expected) {
    echoes = expected;
    echoDiffered &= expected;
  }

  public void forgetEcho() {
    echoLeft = 0;
  }
}
