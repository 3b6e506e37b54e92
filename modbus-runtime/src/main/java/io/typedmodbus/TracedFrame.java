package io.typedmodbus;

import java.time.Instant;
import java.util.HexFormat;

/** Bytes that crossed a link, as a tracer sees them. Immutable. */
public final class TracedFrame {
  /** Which way the bytes went. */
  public enum Direction {
    /** A frame to the peer. */
    SENT,
    /** A frame from the peer. */
    RECEIVED,
    /** Bytes from the peer that were no frame for us. */
    DISCARDED
  }

  private final Instant time;
  private final Direction direction;
  private final String peer;
  private final byte[] bytes;

  /** Creates a record of a copy of the bytes. */
  public TracedFrame(Instant time, Direction direction, String peer, byte[] bytes) {
    this.time = time;
    this.direction = direction;
    this.peer = peer;
    this.bytes = bytes.clone();
  }

  /** Returns when the bytes were sent or parsed. */
  public Instant time() {
    return time;
  }

  /** Returns which way they went. */
  public Direction direction() {
    return direction;
  }

  /** Returns the address or port at the other end. */
  public String peer() {
    return peer;
  }

  /** Returns a copy of the whole frame, before any encryption. */
  public byte[] bytes() {
    return bytes.clone();
  }

  /** Returns a log line: time, peer, direction and the bytes in hex. */
  @Override
  public String toString() {
    return time
        + " "
        + peer
        + " "
        + direction
        + " "
        + HexFormat.ofDelimiter(" ").withUpperCase().formatHex(bytes);
  }
}
