package io.typedmodbus.frame;

import io.typedmodbus.frame.internal.Dialect;
import io.typedmodbus.pdu.internal.PduLengths;

/** Finds replies on the master's side. */
final class RtuResponseParser extends RtuParser implements Dialect.Listener {
  RtuResponseParser(PduLengths lengths) {
    super(lengths);
  }

  @Override
  public void expect(Dialect other) {
    dialect = other;
  }

  @Override
  Status parse(byte[] buffer, int at, int available, boolean ended) {
    if (available < 2) {
      return ended && !isExpectedUnit(buffer[at])
          ? skip(1, SkipReason.NOISE)
          : incomplete(1, ended);
    }
    int pduLength = responseLength(buffer, at, available);
    boolean expected = isExpected(buffer, at, pduLength);
    // Unit 0 never answers, and a zero byte is the commonest noise.
    if (buffer[at] == 0
        && !expected
        && !(dialect.anyUnit() && fit(buffer, at, available, pduLength) == Fit.VALID)) {
      return skip(1, SkipReason.NOISE);
    }
    if (pduLength == PduLengths.UNKNOWN && expected) {
      if (!ended && available < maxFrameLength()) {
        return Status.NEED_MORE;
      }
      return isOneFrame(buffer, at, available)
          ? accept(buffer, at, available - OVERHEAD)
          : skip(1, SkipReason.BAD_CHECKSUM);
    }
    return switch (fit(buffer, at, available, pduLength)) {
      case VALID -> accept(buffer, at, pduLength);
      case INCOMPLETE ->
          ended && !expected ? skip(1, SkipReason.NOISE) : incomplete(available, ended);
      // One byte only: the header may have been noise, with the real reply right behind it.
      case BAD_CRC -> skip(1, expected ? SkipReason.BAD_CHECKSUM : SkipReason.NOISE);
      case NONE -> skip(1, SkipReason.NOISE);
    };
  }
}
