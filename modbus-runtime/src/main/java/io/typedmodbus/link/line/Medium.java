package io.typedmodbus.link.line;

import io.typedmodbus.frame.Framing;
import java.util.concurrent.TimeUnit;

/** The kinds of link that differ in how frames may be lost, split or heard by others. */
public enum Medium {
  /** A TCP connection: nothing is lost, and a new one starts clean. */
  CONNECTION,
  /** UDP: each read is one whole datagram. */
  DATAGRAM,
  /** A serial port, perhaps on a shared bus. */
  SERIAL,
  /** A user's or an in-memory stream. */
  STREAM;

  /** Returns whether unit 0 is the broadcast address and other units may be listening. */
  public boolean isBus(Framing framing) {
    return this == SERIAL || framing != Framing.TCP;
  }

  /** Returns the silence that ends a frame: more than USB adapters and networks put inside one. */
  public long silenceNanos() {
    return TimeUnit.MILLISECONDS.toNanos(this == SERIAL ? 50 : 100);
  }
}
