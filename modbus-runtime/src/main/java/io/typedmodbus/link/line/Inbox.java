package io.typedmodbus.link.line;

import io.typedmodbus.TracedFrame.Direction;
import io.typedmodbus.frame.FrameParser;
import io.typedmodbus.frame.FrameParser.SkipReason;
import io.typedmodbus.frame.FrameParser.Status;
import io.typedmodbus.pdu.internal.Bytes;
import java.util.Arrays;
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

  /** Hears the bytes that are no frame. */
  public interface Skips {
    void skipped(byte[] bytes, int at, int length);
  }

  private final FrameParser parser;
  private final Medium medium;
  private final Monitor monitor;
  private final byte[] bytes;
  private int start;
  private int end;
  private Peer peer = Peer.NOBODY;
  private Skips skips = (skipped, at, length) -> {};
  private @Nullable String lostPlace;
  private @Nullable SkipReason damage;

  Inbox(FrameParser parser, Medium medium, Monitor monitor) {
    this.parser = parser;
    this.medium = medium;
    this.monitor = monitor;
    this.bytes = new byte[Math.max(1024, 2 * parser.bufferLength())];
  }

  public void tellSkipsTo(Skips listener) {
    skips = listener;
  }

  /** Returns the array to read into, from {@link #end}. */
  public byte[] buffer() {
    return bytes;
  }

  /** Makes room at the {@link #end}, and returns how much there is. */
  public int makeRoom() {
    System.arraycopy(bytes, start, bytes, 0, size());
    end -= start;
    start = 0;
    return bytes.length - end;
  }

  public int end() {
    return end;
  }

  /** Takes {@code count} bytes that were read into the room, after {@code ignored} others. */
  void add(int ignored, int count, Peer from) {
    if (ignored > 0) {
      System.arraycopy(bytes, end + ignored, bytes, end, count);
    }
    end += count;
    peer = from;
  }

  /** Returns who sent the latest bytes. */
  public Peer peer() {
    return peer;
  }

  /** Skips to the next frame, and returns whether the parser now holds one. */
  boolean nextFrame(Ending ending) {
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
        lostPlace = header + " is no Modbus TCP header; does the peer use another framing, or TLS?";
        return false;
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
    discard(skippedFrom, start - skippedFrom);
    if (status != Status.FRAME) {
      return false;
    }
    monitor.trace(Direction.RECEIVED, peer, bytes, start, parser.length());
    start += parser.length();
    return true;
  }

  /** Returns whether the frame just found has these bytes. */
  boolean lastFrameIs(byte[] frame, int length) {
    return Arrays.equals(bytes, start - parser.length(), start, frame, 0, length);
  }

  /** Returns the most telling reason for which bytes were skipped since the last call. */
  public @Nullable SkipReason takeDamage() {
    SkipReason taken = damage;
    damage = null;
    return taken;
  }

  /** Returns why a connection has lost its place in the stream since the last call, or null. */
  public @Nullable String takeLostPlace() {
    String taken = lostPlace;
    lostPlace = null;
    return taken;
  }

  /** Forgets bytes that have turned out to be an echo. */
  public void drop(int count) {
    start += count;
  }

  public int size() {
    return end - start;
  }

  public void clear() {
    discard(start, size());
    start = end;
    damage = null;
  }

  private void discard(int at, int length) {
    if (length > 0) {
      monitor.trace(Direction.DISCARDED, peer, bytes, at, length);
      skips.skipped(bytes, at, length);
    }
  }
}
