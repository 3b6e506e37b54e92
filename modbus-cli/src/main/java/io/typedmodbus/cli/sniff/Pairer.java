package io.typedmodbus.cli.sniff;

import io.typedmodbus.frame.FrameParser;
import io.typedmodbus.frame.Framing;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the bytes of both directions into frames, and pairs each request with its reply. It does no
 * I/O.
 */
public final class Pairer {
  /** Hears of the traffic. Of a pair, either may be missing. */
  public interface Listener {
    void exchange(@Nullable Message request, @Nullable Message reply);

    void noise(String when, byte[] bytes);
  }

  private static final int MOST_PENDING = 64;
  private static final int SHORTEST_FRAME = 4;
  private static final int LONGEST_NOISE = 32;
  // Twice the longest ASCII frame.
  private static final int WINDOW = 1040;

  private final Framing framing;
  private final Listener listener;
  private final FrameParser frames;
  private final Deque<Message> pending = new ArrayDeque<>();
  private final ByteArrayOutputStream noise = new ByteArrayOutputStream();
  private final ByteBuffer buffer = ByteBuffer.allocate(WINDOW);
  private final String[] times = new String[WINDOW];
  private String noiseTime = "";

  public Pairer(Framing framing, Listener listener) {
    this.framing = framing;
    this.listener = listener;
    this.frames = FrameParser.forResponses(framing);
  }

  public void hear(String when, byte[] bytes) {
    for (byte each : bytes) {
      if (!buffer.hasRemaining()) {
        cut(false);
      }
      times[buffer.position()] = when;
      buffer.put(each);
    }
    cut(false);
  }

  /** Hears that no more belongs to the bytes so far. */
  public void silence() {
    cut(true);
    flushNoise();
  }

  /** Hears that no reply will come any more. */
  public void end() {
    silence();
    giveUp(0);
  }

  /** Returns whether bytes are just one request or reply. */
  boolean isOneFrame(byte[] bytes) {
    FrameParser requests = FrameParser.forRequests(framing);
    return fills(FrameParser.forResponses(framing), bytes)
        || (fills(requests, bytes) && found(requests).mayBeRequest());
  }

  private static boolean fills(FrameParser parser, byte[] bytes) {
    return parser.scanToEnd(bytes, 0, bytes.length) == FrameParser.Status.FRAME
        && parser.length() == bytes.length;
  }

  private void cut(boolean ended) {
    while (buffer.position() > 0) {
      int used =
          framing == Framing.RTU
              ? takeRtu(ended || !buffer.hasRemaining())
              : takeDelimited(ended || !buffer.hasRemaining());
      if (used == 0) {
        return;
      }
      System.arraycopy(times, used, times, 0, buffer.position() - used);
      buffer.flip().position(used).compact();
    }
  }

  private int takeDelimited(boolean ended) {
    FrameParser.Status status =
        ended
            ? frames.scanToEnd(buffer.array(), 0, buffer.position())
            : frames.scan(buffer.array(), 0, buffer.position());
    if (status == FrameParser.Status.FRAME) {
      accept(found(frames));
      return frames.length();
    }
    return status == FrameParser.Status.NEED_MORE
        ? 0
        : skip(framing == Framing.TCP ? 1 : frames.length());
  }

  /**
   * The start of a reply can be a valid request by chance, so an awaited reply has the first claim.
   */
  private int takeRtu(boolean ended) {
    Message asked = pending.peek();
    // New ones, since what a parser remembers holds only if all of its advice is followed.
    FrameParser replies = FrameParser.forResponses(Framing.RTU);
    FrameParser requests = FrameParser.forRequests(Framing.RTU);
    if (asked != null) {
      replies.expectReply(asked.unit(), asked.pdu().array(), asked.pdu().limit());
    }
    FrameParser.Status asReply = scan(replies, ended);
    boolean awaited =
        asked != null
            && (buffer.get(0) & 0xFF) == asked.unit()
            && (buffer.position() < 2 || (buffer.get(1) & 0x7F) == asked.function());
    if (awaited && asReply == FrameParser.Status.NEED_MORE) {
      return 0;
    }
    FrameParser.Status asRequest = scan(requests, ended);
    boolean isReply = asReply == FrameParser.Status.FRAME;
    boolean isRequest = asRequest == FrameParser.Status.FRAME && found(requests).mayBeRequest();
    boolean answers = isReply && asked != null && found(replies).answers(asked);
    if (answers || isRequest || (isReply && asRequest != FrameParser.Status.NEED_MORE)) {
      FrameParser parser = answers || !isRequest ? replies : requests;
      accept(found(parser));
      return parser.length();
    }
    return asReply == FrameParser.Status.NEED_MORE || asRequest == FrameParser.Status.NEED_MORE
        ? 0
        : skip(1);
  }

  private FrameParser.Status scan(FrameParser parser, boolean ended) {
    return ended
        ? parser.scanToEnd(buffer.array(), 0, buffer.position())
        : parser.scan(buffer.array(), 0, buffer.position());
  }

  private Message found(FrameParser parser) {
    return new Message(
        times[0],
        parser.transactionId(),
        parser.unit(),
        ByteBuffer.wrap(Arrays.copyOf(parser.pdu(), parser.pduLength())));
  }

  private void accept(Message message) {
    flushNoise();
    Message request =
        pending.stream().filter(message::answers).reduce((older, newer) -> newer).orElse(null);
    if (request == null) {
      giveUp(framing == Framing.TCP ? MOST_PENDING : 0);
    }
    if (request != null) {
      pending.removeLastOccurrence(request);
      listener.exchange(request, message);
    } else if (!message.mayBeRequest()) {
      listener.exchange(null, message);
    } else if (message.unit() == 0 && framing != Framing.TCP) {
      listener.exchange(message, null);
    } else {
      pending.add(message);
    }
  }

  private void giveUp(int keep) {
    while (pending.size() > keep) {
      listener.exchange(pending.remove(), null);
    }
  }

  private int skip(int count) {
    noiseTime = noise.size() == 0 ? times[0] : noiseTime;
    noise.write(buffer.array(), 0, count);
    if (noise.size() >= LONGEST_NOISE) {
      flushNoise();
    }
    return count;
  }

  private void flushNoise() {
    if (noise.size() > 0) {
      // It may have been the reply, or another request; either way the next reply is not this
      // request's.
      giveUp(framing == Framing.TCP || noise.size() < SHORTEST_FRAME ? MOST_PENDING : 0);
      listener.noise(noiseTime, noise.toByteArray());
      noise.reset();
    }
  }
}
