package io.typedmodbus.frame;

import io.typedmodbus.frame.internal.Delimited;
import io.typedmodbus.frame.internal.Dialect;
import io.typedmodbus.pdu.internal.Bytes;
import io.typedmodbus.pdu.internal.PduLengths;
import java.util.HexFormat;

/** Finds frames between a colon and CR LF. */
final class AsciiParser extends FrameParser implements Delimited, Dialect.Listener {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private volatile byte delimiter = '\n';
  private char otherStart = ':';

  AsciiParser(PduLengths lengths) {
    super(Framing.ASCII, lengths);
  }

  /** Turns the unit id and PDU at {@code at} into their frame, in place. */
  static void expand(byte[] buffer, int at, int length) {
    int sum = 0;
    for (int i = 0; i < length; i++) {
      sum += buffer[at + i];
    }
    buffer[at + length] = (byte) -sum;
    for (int i = length; i >= 0; i--) {
      byte value = buffer[at + i];
      buffer[at + 1 + 2 * i] = (byte) HEX.toHighHexDigit(value);
      buffer[at + 2 + 2 * i] = (byte) HEX.toLowHexDigit(value);
    }
    buffer[at] = ':';
    buffer[at + 2 * length + 3] = '\r';
    buffer[at + 2 * length + 4] = '\n';
  }

  @Override
  public void endFramesWith(byte other) {
    delimiter = other;
  }

  @Override
  public void expect(Dialect dialect) {
    otherStart = dialect.asciiStart();
  }

  private boolean isStart(byte character) {
    return character == ':' || character == otherStart;
  }

  @Override
  Status parse(byte[] buffer, int at, int available, boolean ended) {
    int end = 1;
    if (!isStart(buffer[at])) {
      while (end < available && !isStart(buffer[at + end])) {
        end++;
      }
      return skip(end, SkipReason.NOISE);
    }
    for (; end < Math.min(available, maxFrameLength()); end++) {
      if (buffer[at + end] == delimiter && (delimiter == '\n' || buffer[at + end - 1] == '\r')) {
        return decodeLine(buffer, at, end + 1);
      }
      if (isStart(buffer[at + end])) {
        return skip(end, SkipReason.TRUNCATED);
      }
    }
    return end == maxFrameLength() ? skip(end, SkipReason.NOISE) : incomplete(available, ended);
  }

  private Status decodeLine(byte[] buffer, int at, int length) {
    int pduLength = (length - 7) / 2;
    if (pduLength < 1) {
      return skip(length, SkipReason.NOISE);
    }
    if (length % 2 == 0 || buffer[at + length - 2] != '\r') {
      return skip(length, SkipReason.BAD_CHECKSUM);
    }
    int sum = 0;
    for (int i = 0; i < pduLength + 2; i++) {
      int value = hexPair(buffer, at + 1 + 2 * i);
      if (value < 0) {
        return skip(length, SkipReason.BAD_CHECKSUM);
      }
      sum += value;
      if (i >= 1 && i <= pduLength) {
        pdu[i - 1] = (byte) value;
      }
    }
    if ((sum & 0xFF) != 0) {
      return skip(length, SkipReason.BAD_CHECKSUM);
    }
    return pduLength > lengths.limit(Bytes.u8(pdu, 0))
        ? skip(length, SkipReason.NOISE)
        : frame(0, hexPair(buffer, at + 1), pduLength, 0);
  }

  private static int hexPair(byte[] buffer, int at) {
    return HexFormat.isHexDigit(buffer[at]) && HexFormat.isHexDigit(buffer[at + 1])
        ? HexFormat.fromHexDigit(buffer[at]) << 4 | HexFormat.fromHexDigit(buffer[at + 1])
        : -1;
  }
}
