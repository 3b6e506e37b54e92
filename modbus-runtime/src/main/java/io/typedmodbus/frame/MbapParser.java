package io.typedmodbus.frame;

import io.typedmodbus.frame.internal.Dialect;
import io.typedmodbus.pdu.internal.Bytes;
import io.typedmodbus.pdu.internal.PduLengths;

/** Finds frames by the length in their MBAP header. */
final class MbapParser extends FrameParser implements Dialect.Listener {
  static final int HEADER = 7;
  private static final int MOST_PADDING = 256;

  private Dialect dialect = Dialect.STRICT;
  // What the last frame's length claimed beyond its PDU, and had not come with it.
  private int latePadding;

  MbapParser(PduLengths lengths) {
    super(Framing.TCP, lengths);
  }

  @Override
  public void expect(Dialect other) {
    dialect = other;
  }

  @Override
  public int bufferLength() {
    return super.bufferLength() + (dialect.padded() ? MOST_PADDING : 0);
  }

  @Override
  Status parse(byte[] buffer, int at, int available, boolean ended) {
    if (available < HEADER - 1) {
      return incomplete(available, ended);
    }
    if (Bytes.u16(buffer, at + 2) != 0) {
      SkipReason reason = latePadding > 0 ? SkipReason.NOISE : SkipReason.BAD_HEADER;
      latePadding = Math.max(0, latePadding - 1);
      return skip(1, reason);
    }
    int stated = Bytes.u16(buffer, at + 4) - 1;
    return dialect.wrongLength() || dialect.padded()
        ? byPdu(buffer, at, available, ended, stated)
        : take(buffer, at, available, ended, stated, 0);
  }

  private Status byPdu(byte[] buffer, int at, int available, boolean ended, int stated) {
    int own =
        available > HEADER
            ? lengths.ofResponse(buffer, at + HEADER, available - HEADER)
            : PduLengths.NEED_MORE;
    if (own == PduLengths.NEED_MORE && (dialect.wrongLength() || available < HEADER + stated)) {
      return incomplete(available, ended);
    }
    if (own == PduLengths.UNKNOWN
        && dialect.wrongLength()
        && !startsSibling(buffer, at, HEADER + Math.max(1, stated), available)) {
      // Nothing but silence tells where it ends.
      return ended ? take(buffer, at, available, true, available - HEADER, 0) : Status.NEED_MORE;
    }
    if (own < 0 || (own > stated && !dialect.wrongLength())) {
      return take(buffer, at, available, ended, stated, 0);
    }
    // A length that may be wrong is believed only where its bytes are here, and begin no frame.
    boolean padded =
        !dialect.wrongLength()
            || (dialect.padded()
                && stated > own
                && available >= HEADER + stated
                && !startsSibling(buffer, at, HEADER + own, available));
    latePadding = dialect.padded() && !padded ? stated - own : 0;
    return take(buffer, at, available, ended, own, padded ? stated - own : 0);
  }

  private static boolean startsSibling(byte[] buffer, int at, int next, int available) {
    return available > next + HEADER
        && Bytes.u16(buffer, at + next + 2) == 0
        && buffer[at + next + HEADER - 1] == buffer[at + HEADER - 1]
        && buffer[at + next + HEADER] != 0;
  }

  private Status take(
      byte[] buffer, int at, int available, boolean ended, int pduLength, int padding) {
    int limit = available > HEADER ? lengths.limit(Bytes.u8(buffer, at + HEADER)) : pdu.length;
    if (pduLength < 1 || pduLength > limit || padding > MOST_PADDING) {
      return skip(1, SkipReason.BAD_HEADER);
    }
    if (available < HEADER + pduLength + padding) {
      return incomplete(available, ended);
    }
    System.arraycopy(buffer, at + HEADER, pdu, 0, pduLength);
    return frame(Bytes.u16(buffer, at), Bytes.u8(buffer, at + 6), pduLength, padding);
  }
}
