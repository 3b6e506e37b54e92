package io.typedmodbus.frame;

import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.internal.Bytes;
import io.typedmodbus.pdu.internal.Check;

/** How PDUs are wrapped for a link. Any framing runs over any link. */
public enum Framing {
  /** The MBAP header: transaction id, length and unit id. */
  TCP,
  /** The unit id before and a CRC-16 after. */
  RTU,
  /** Hex digits with an LRC, between a colon and CR LF. */
  ASCII;

  /** Returns the bytes in the frame of a PDU of that length. */
  public int frameLength(int pduLength) {
    return switch (this) {
      case TCP -> MbapParser.HEADER + pduLength;
      case RTU -> RtuParser.OVERHEAD + pduLength;
      case ASCII -> 7 + 2 * pduLength;
    };
  }

  /**
   * Writes the frame of a request into a buffer, and returns its length.
   *
   * @param transactionId 0 to 65535; only {@link #TCP} carries it
   * @throws IllegalArgumentException if the buffer is too small or an id out of range
   */
  public int encode(int transactionId, int unit, Request<?> request, byte[] buffer, int offset) {
    int at = pduOffset(transactionId, unit, request.length(), buffer, offset);
    return wrap(transactionId, unit, request.encode(buffer, at), buffer, offset);
  }

  /** Like the other {@code encode}, for the first {@code pduLength} bytes of any PDU. */
  public int encode(
      int transactionId, int unit, byte[] pdu, int pduLength, byte[] buffer, int offset) {
    Check.room(pdu, 0, pduLength);
    System.arraycopy(
        pdu, 0, buffer, pduOffset(transactionId, unit, pduLength, buffer, offset), pduLength);
    return wrap(transactionId, unit, pduLength, buffer, offset);
  }

  private int pduOffset(int transactionId, int unit, int pduLength, byte[] buffer, int offset) {
    Check.word("the transaction id", transactionId);
    Check.unit(unit);
    Check.range("the length of a PDU", pduLength, 1, 0xFFFE);
    Check.room(buffer, offset, frameLength(pduLength));
    return offset + (this == TCP ? MbapParser.HEADER : 1);
  }

  private int wrap(int transactionId, int unit, int pduLength, byte[] buffer, int offset) {
    if (this == TCP) {
      Bytes.put16(buffer, offset, transactionId);
      Bytes.put16(buffer, offset + 2, 0);
      Bytes.put16(buffer, offset + 4, 1 + pduLength);
      buffer[offset + 6] = (byte) unit;
    } else {
      buffer[offset] = (byte) unit;
      if (this == RTU) {
        Crc.append(buffer, offset, 1 + pduLength);
      } else {
        AsciiParser.expand(buffer, offset, 1 + pduLength);
      }
    }
    return frameLength(pduLength);
  }
}
