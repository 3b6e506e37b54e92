package io.typedmodbus.frame;

import io.typedmodbus.frame.internal.Dialect;
import io.typedmodbus.pdu.internal.Bytes;
import io.typedmodbus.pdu.internal.Functions;
import io.typedmodbus.pdu.internal.PduLengths;

/**
 * Finds RTU frames by length and CRC. The specification's 3.5-character silence is of no use for
 * this: USB adapters and networks put longer pauses inside frames.
 */
abstract class RtuParser extends FrameParser {
  static final int OVERHEAD = 3;
  static final int SHORTEST = OVERHEAD + 1;

  /** What a PDU length, taken as a guess, makes of the bytes. */
  enum Fit {
    VALID,
    INCOMPLETE,
    BAD_CRC,
    NONE
  }

  Dialect dialect = Dialect.STRICT;
  private int expectedUnit = -1;
  private int expectedFunction;
  private int expectedLength;

  RtuParser(PduLengths lengths) {
    super(Framing.RTU, lengths);
  }

  @Override
  public final void expectReply(int fromUnit, byte[] request, int requestLength) {
    expectedUnit = fromUnit;
    expectedFunction = Bytes.u8(request, 0);
    expectedLength = PduLengths.ofResponseTo(request, 0, requestLength);
  }

  final void expectNothing() {
    expectedUnit = -1;
  }

  final int responseLength(byte[] buffer, int at, int available) {
    int length = lengths.ofResponse(buffer, at + 1, available - 1);
    return (length == PduLengths.UNKNOWN || buffer[at + 1] == Functions.WRITE_SINGLE_REGISTER)
            && expectedLength > 0
            && hasExpectedHeader(buffer, at)
        ? expectedLength
        : length;
  }

  /** Returns whether all that has arrived agrees with the awaited reply. */
  final boolean isExpected(byte[] buffer, int at, int pduLength) {
    return hasExpectedHeader(buffer, at)
        && (buffer[at + 1] < 0
            || expectedLength == PduLengths.UNKNOWN
            || pduLength == PduLengths.NEED_MORE
            || pduLength == expectedLength
            || (Functions.readsRegisters(expectedFunction)
                && pduLength == PduLengths.ofEnronResponse(expectedLength)));
  }

  final boolean isExpectedUnit(byte first) {
    return (first & 0xFF) == expectedUnit || dialect.anyUnit();
  }

  private boolean hasExpectedHeader(byte[] buffer, int at) {
    return isExpectedUnit(buffer[at]) && (buffer[at + 1] & 0x7F) == expectedFunction;
  }

  final Fit fit(byte[] buffer, int at, int available, int pduLength) {
    if (pduLength == PduLengths.NEED_MORE || (pduLength > 0 && available < pduLength + OVERHEAD)) {
      return Fit.INCOMPLETE;
    }
    if (pduLength < 0) {
      return Fit.NONE;
    }
    return endsInCrc(buffer, at, pduLength + OVERHEAD) ? Fit.VALID : Fit.BAD_CRC;
  }

  /** Returns whether the bytes, all of them, are one frame by their CRC alone. */
  final boolean isOneFrame(byte[] buffer, int at, int available) {
    return available >= SHORTEST
        && available <= Functions.MAX_PDU + OVERHEAD
        && endsInCrc(buffer, at, available);
  }

  private boolean endsInCrc(byte[] buffer, int at, int length) {
    return dialect.swappedCrc()
        ? Crc.of(buffer, at, length - 2) == Bytes.u16(buffer, at + length - 2)
        : Crc.of(buffer, at, length) == 0;
  }

  final Status accept(byte[] buffer, int at, int pduLength) {
    System.arraycopy(buffer, at + 1, pdu, 0, pduLength);
    return frame(0, Bytes.u8(buffer, at), pduLength, 0);
  }
}
