package io.typedmodbus.frame;

import io.typedmodbus.pdu.internal.Bytes;
import io.typedmodbus.pdu.internal.PduLengths;

/** Finds frames by the length in their MBAP header. */
final class MbapParser extends FrameParser {
  static final int HEADER = 7;

  MbapParser(PduLengths lengths) {
    super(Framing.TCP, lengths);
  }

  @Override
  Status parse(byte[] buffer, int at, int available, boolean ended) {
    if (available < HEADER - 1) {
      return incomplete(available, ended);
    }
    int pduLength = Bytes.u16(buffer, at + 4) - 1;
    int limit = available > HEADER ? lengths.limit(Bytes.u8(buffer, at + HEADER)) : pdu.length;
    if (Bytes.u16(buffer, at + 2) != 0 || pduLength < 1 || pduLength > limit) {
      return skip(1, SkipReason.BAD_HEADER);
    }
    if (available < HEADER + pduLength) {
      return incomplete(available, ended);
    }
    System.arraycopy(buffer, at + HEADER, pdu, 0, pduLength);
    return frame(Bytes.u16(buffer, at), Bytes.u8(buffer, at + 6), pduLength);
  }
}
