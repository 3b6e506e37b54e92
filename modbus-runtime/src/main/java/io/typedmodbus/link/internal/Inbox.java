package io.typedmodbus.link.internal;

import io.typedmodbus.TracedFrame.Direction;
import io.typedmodbus.frame.FrameParser;
import io.typedmodbus.frame.FrameParser.SkipReason;
import io.typedmodbus.frame.FrameParser.Status;
import io.typedmodbus.internal.Bytes;
import io.typedmodbus.internal.Monitor;
import java.io.IOException;
import java.net.ProtocolException;
import org.jspecify.annotations.Nullable;

/** The bytes that have arrived and are not yet frames; it traces and counts what passes. */
public final class Inbox {
  /** Whether more bytes may still join those that are here. */
  public enum Ending {
    /** They may. */
    OPEN,
    /** The line fell silent, but a frame that has clearly begun may still be finished. */
    PAUSED,
    /** They may not. */
    FINAL
  }

  private final FrameParser parser;
  private final Medium medium;
  private final Monitor monitor;
  private final byte[] bytes;
  private int start;
  private int end;
  private String peer = "";
  private @Nullable SkipReason damage;

  public Inbox(FrameParser parser, Medium medium, Monitor monitor) {
    this.parser = parser;
    this.medium = medium;
    this.monitor = monitor;
    this.bytes = new byte[Math.max(1024, 2 * parser.bufferLength())];
  }

  /** Reads once, and returns whether bytes came. */
  public boolean fill(Wire wire, long timeoutNanos) throws IOException {
    System.arraycopy(bytes, start, bytes, 0, end - start);
    end -= start;
    start = 0;
    int count = wire.read(bytes, end, bytes.length - end, timeoutNanos);
    end += count;
    peer = wire.peer();
    return count > 0;
  }

  /**
   * Skips to the next frame, and returns whether the parser now holds one.
   *
   * @throws ProtocolException if a connection has lost its place in the stream
   */
  public boolean nextFrame(Ending ending) throws ProtocolException {
    boolean whole = medium == Medium.DATAGRAM;
    int skippedFrom = start;
    boolean badChecksum = false;
    Status status;
    while (true) {
      status =
          ending == Ending.OPEN && !whole && size() < bytes.length
              ? parser.scan(bytes, start, size())
              : parser.scanToEnd(bytes, start, size());
      SkipReason reason = parser.skipReason();
      if (status != Status.SKIP || (reason == SkipReason.TRUNCATED && ending == Ending.PAUSED)) {
        break;
      }
      if (reason == SkipReason.BAD_HEADER && medium == Medium.CONNECTION) {
        String header = Bytes.hex(bytes, start, Math.min(size(), 8));
        clear();
        throw new ProtocolException(
            header + " is no Modbus TCP header; does the peer use another framing, or TLS?");
      }
      badChecksum |= reason == SkipReason.BAD_CHECKSUM;
      if (reason != SkipReason.OTHER_REPLY && (damage == null || damage == SkipReason.NOISE)) {
        damage = reason;
      }
      start += whole && reason == SkipReason.BAD_HEADER ? size() : parser.length();
    }
    if (badChecksum) {
      monitor.crcErrors.increment();
    }
    monitor.trace(Direction.DISCARDED, peer, bytes, skippedFrom, start - skippedFrom);
    if (status != Status.FRAME) {
      return false;
    }
    monitor.trace(Direction.RECEIVED, peer, bytes, start, parser.length());
    start += parser.length();
    return true;
  }

  /** Returns the most telling reason for which bytes were skipped since the last call. */
  public @Nullable SkipReason takeDamage() {
    SkipReason taken = damage;
    damage = null;
    return taken;
  }

  public int size() {
    return end - start;
  }

  public void clear() {
    monitor.trace(Direction.DISCARDED, peer, bytes, start, size());
    start = end;
  }
}
