package io.typedmodbus.link.line;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.pdu.internal.Bytes;

/**
 * How a link carries frames. Times are nanoseconds.
 *
 * @param character the time of one character at the baud rate; 0 without one
 * @param gap the silence kept before sending
 * @param silence the pause after which no more bytes belong to a frame
 */
public record LineSettings(
    Medium medium,
    Framing framing,
    long character,
    long gap,
    long silence,
    boolean echo,
    boolean swappedCrc) {
  public boolean isBus() {
    return medium.isBus(framing);
  }

  /** Writes a frame as this link sends it, and returns its length. */
  public int encode(int transactionId, int unit, byte[] pdu, int pduLength, byte[] frame, int at) {
    int length = framing.encode(transactionId, unit, pdu, pduLength, frame, at);
    if (swappedCrc) {
      int crc = at + length - 2;
      Bytes.put16(frame, crc, Character.reverseBytes((char) Bytes.u16(frame, crc)));
    }
    return length;
  }

  /** Returns how long the frame of a PDU takes on the line. */
  public long timeOf(int pduLength) {
    return character * framing.frameLength(pduLength);
  }
}
