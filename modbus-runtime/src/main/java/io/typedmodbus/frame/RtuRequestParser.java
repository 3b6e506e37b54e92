package io.typedmodbus.frame;

import io.typedmodbus.pdu.internal.Bytes;
import io.typedmodbus.pdu.internal.Functions;
import io.typedmodbus.pdu.internal.PduLengths;

/**
 * Finds requests on the slave's side of a shared bus, where it also hears other slaves' replies.
 * Whatever is recognisably a frame is consumed whole, even if damaged, so that data inside it is
 * never taken for a request. Only what looks like no frame is searched byte by byte.
 */
final class RtuRequestParser extends RtuParser {
  // Below this, a frame's data could not hold a write request.
  private static final int LONG_PDU = 10;
  private static final int LONGEST_UNKNOWN = 2048;
  private static final int EARLIEST_DATA = 3;
  private static final int CRC_BYTES = 2;

  private boolean searching;
  // Bytes ahead that are either another frame's or noise. A request wholly inside them is data.
  private int doubtful;
  // Bytes skipped since the last intact frame, up to the number that matters.
  private int unexplained;

  RtuRequestParser(PduLengths lengths) {
    super(lengths);
  }

  @Override
  Status parse(byte[] buffer, int at, int available, boolean ended) {
    Status status = available < 2 ? shortOfHeader(ended) : classify(buffer, at, available, ended);
    if (status == Status.FRAME && length() <= doubtful) {
      status = skip(length(), SkipReason.NOISE);
    } else if (status == Status.FRAME
        && unexplained >= EARLIEST_DATA
        && Functions.isStandard(pdu[0])
        && Functions.mayWrite(pdu, pduLength())) {
      status =
          confirmWrite(
              buffer, at + length(), available - length(), ended || available >= LONGEST_UNKNOWN);
    }
    if (status != Status.NEED_MORE) {
      boolean intact = status == Status.FRAME || skipReason() == SkipReason.OTHER_REPLY;
      unexplained = intact ? 0 : Math.min(EARLIEST_DATA, unexplained + length());
      doubtful = Math.max(0, doubtful - length());
      searching =
          doubtful > 0 || (status == Status.SKIP && length() == 1 && !(ended && available == 1));
      if (length() > 1) {
        expectNothing();
      }
    }
    return status;
  }

  /**
   * A write that follows damage may be data inside a frame whose header is beyond recognition. Then
   * at least that frame's CRC comes after it, where a real request has silence or another frame.
   */
  private Status confirmWrite(byte[] buffer, int end, int rest, boolean ended) {
    if (startsWithFrame(buffer, end, rest, ended, 0) || (ended && rest < CRC_BYTES)) {
      return Status.FRAME;
    }
    return ended ? skip(length(), SkipReason.NOISE) : needMore();
  }

  @Override
  public int bufferLength() {
    return Math.max(LONGEST_UNKNOWN, super.bufferLength());
  }

  private Status shortOfHeader(boolean ended) {
    return ended ? skip(1, SkipReason.NOISE) : Status.NEED_MORE;
  }

  private Status classify(byte[] buffer, int at, int available, boolean ended) {
    int asRequest = lengths.ofRequest(buffer, at + 1, available - 1);
    int asReply = buffer[at] == 0 ? PduLengths.INVALID : responseLength(buffer, at, available);
    Fit request = fit(buffer, at, available, asRequest);
    Fit reply = fit(buffer, at, available, asReply);
    boolean awaited = reply != Fit.NONE && isExpected(buffer, at, asReply);

    if (awaited && reply == Fit.INCOMPLETE && !ended) {
      return Status.NEED_MORE;
    }
    if (request == Fit.VALID && !(awaited && reply == Fit.VALID)) {
      return accept(buffer, at, asRequest);
    }
    if (request == Fit.BAD_CRC
        && buffer[at + 1] == Functions.WRITE_SINGLE_REGISTER
        && !searching
        && !awaited) {
      Fit enron = fit(buffer, at, available, Functions.ENRON_SINGLE_WRITE);
      if (enron == Fit.VALID) {
        return accept(buffer, at, Functions.ENRON_SINGLE_WRITE);
      }
      if (enron == Fit.INCOMPLETE && !ended) {
        return Status.NEED_MORE;
      }
    }
    boolean wellFormed = request != Fit.NONE && hasConsistentHeader(buffer, at, available);
    if (reply == Fit.VALID && (awaited || ended || !(wellFormed && request == Fit.INCOMPLETE))) {
      return searching && !awaited
          ? doubt(asReply + OVERHEAD)
          : skip(asReply + OVERHEAD, SkipReason.OTHER_REPLY);
    }
    if (!ended && (request == Fit.INCOMPLETE || (reply == Fit.INCOMPLETE && !wellFormed))) {
      return Status.NEED_MORE;
    }
    if (asRequest == PduLengths.UNKNOWN && !searching) {
      return byCrcAlone(buffer, at, available, ended);
    }
    if (!searching && asRequest != PduLengths.INVALID && isOneFrame(buffer, at, available)) {
      // Intact, but of the wrong length for its function: the slave owes it exception 03.
      return accept(buffer, at, available - OVERHEAD);
    }
    if (wellFormed || awaited) {
      int claimed = (wellFormed ? asRequest : asReply) + OVERHEAD;
      if ((wellFormed ? request : reply) != Fit.BAD_CRC) {
        return skip(available, SkipReason.TRUNCATED);
      }
      return searching ? doubt(claimed) : skip(claimed, SkipReason.BAD_CHECKSUM);
    }
    if (!searching
        && reply == Fit.BAD_CRC
        && asReply >= LONG_PDU
        && asReply + OVERHEAD == available) {
      return skip(available, SkipReason.BAD_CHECKSUM);
    }
    return skip(
        1, request == Fit.BAD_CRC && !searching ? SkipReason.BAD_CHECKSUM : SkipReason.NOISE);
  }

  /** Noise and the start of a real frame can look like a frame together, so the search goes on. */
  private Status doubt(int length) {
    doubtful = Math.max(doubtful, length);
    return skip(1, SkipReason.NOISE);
  }

  /** A CRC alone matches by chance too often, so silence or another frame must confirm the end. */
  private Status byCrcAlone(byte[] buffer, int at, int available, boolean ended) {
    int end = confirmedEnd(buffer, at, available, ended, 1);
    if (end > 0) {
      return end - OVERHEAD > Functions.MAX_PDU
          ? skip(end, SkipReason.OTHER_REPLY)
          : accept(buffer, at, end - OVERHEAD);
    }
    return ended || available >= LONGEST_UNKNOWN ? skip(1, SkipReason.NOISE) : Status.NEED_MORE;
  }

  private int confirmedEnd(
      byte[] buffer, int at, int available, boolean ended, int unknownFramesAhead) {
    int crc = Crc.INITIAL;
    for (int end = 1; end <= Math.min(available, LONGEST_UNKNOWN); end++) {
      crc = Crc.update(crc, buffer[at + end - 1]);
      if (crc != 0 || end < SHORTEST) {
        continue;
      }
      int rest = available - end;
      boolean usualLoopback = end == 8 && buffer[at + 1] == Functions.DIAGNOSTICS;
      if (rest == 0
          ? ended || usualLoopback
          : startsWithFrame(buffer, at + end, rest, ended, unknownFramesAhead)) {
        return end;
      }
    }
    return 0;
  }

  private boolean startsWithFrame(
      byte[] buffer, int at, int available, boolean ended, int unknownFrames) {
    if (available < SHORTEST) {
      return false;
    }
    int asRequest = lengths.ofRequest(buffer, at + 1, available - 1);
    if (asRequest == PduLengths.UNKNOWN) {
      return unknownFrames > 0 && confirmedEnd(buffer, at, available, ended, unknownFrames - 1) > 0;
    }
    return fit(buffer, at, available, asRequest) == Fit.VALID
        || fit(buffer, at, available, lengths.ofResponse(buffer, at + 1, available - 1))
            == Fit.VALID;
  }

  /** Returns whether a long request's header agrees with itself, which noise hardly ever does. */
  private boolean hasConsistentHeader(byte[] buffer, int at, int available) {
    return switch (Bytes.u8(buffer, at + 1)) {
      case Functions.WRITE_MULTIPLE_COILS ->
          available > 6
              && Bytes.bytesForBits(Bytes.u16(buffer, at + 4)) == Bytes.u8(buffer, at + 6);
      case Functions.WRITE_MULTIPLE_REGISTERS ->
          available > 6
              && (2 * Bytes.u16(buffer, at + 4) == Bytes.u8(buffer, at + 6)
                  || 4 * Bytes.u16(buffer, at + 4) == Bytes.u8(buffer, at + 6));
      case Functions.READ_WRITE_MULTIPLE_REGISTERS ->
          available > 10 && 2 * Bytes.u16(buffer, at + 8) == Bytes.u8(buffer, at + 10);
      case Functions.WRITE_FILE_RECORD ->
          available > 8 && buffer[at + 3] == Functions.FILE_REFERENCE_TYPE && buffer[at + 8] == 0;
      default ->
          !searching
              && lengths.vendor(Bytes.u8(buffer, at + 1)) != null
              && lengths.ofRequest(buffer, at + 1, available - 1) >= LONG_PDU;
    };
  }
}
