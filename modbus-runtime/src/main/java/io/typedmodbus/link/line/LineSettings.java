package io.typedmodbus.link.line;

import io.typedmodbus.frame.Framing;

/**
 * How a link carries frames. Times are nanoseconds.
 *
 * @param character the time of one character at the baud rate; 0 without one
 * @param gap the silence kept before sending
 * @param silence the pause after which no more bytes belong to a frame
 */
public record LineSettings(
    Medium medium, Framing framing, long character, long gap, long silence, boolean echo) {
  public boolean isBus() {
    return medium.isBus(framing);
  }

  /** Returns how long the frame of a PDU takes on the line. */
  public long timeOf(int pduLength) {
    return character * framing.frameLength(pduLength);
  }
}
