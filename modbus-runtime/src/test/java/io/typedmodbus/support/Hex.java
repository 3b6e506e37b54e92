package io.typedmodbus.support;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.slave.Responder;
import io.typedmodbus.slave.SlaveHandler;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;

/** Bytes as tests write them, and framing done independently of the library. */
public final class Hex {
  private Hex() {}

  public static byte[] bytes(String hex) {
    return HexFormat.of().parseHex(hex.replace(" ", ""));
  }

  public static String of(byte[] bytes) {
    return HexFormat.of().withUpperCase().formatHex(bytes);
  }

  public static String plain(String hex) {
    return of(bytes(hex));
  }

  public static int[] words(String hex) {
    return ByteBuffer.wrap(bytes(hex)).asCharBuffer().chars().toArray();
  }

  /** Appends the CRC, computed bit by bit. */
  public static String rtu(String unitAndPdu) {
    int crc = 0xFFFF;
    for (byte each : bytes(unitAndPdu)) {
      crc ^= each & 0xFF;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc & 1) == 1 ? (crc >> 1) ^ 0xA001 : crc >> 1;
      }
    }
    return plain(unitAndPdu) + of(new byte[] {(byte) crc, (byte) (crc >> 8)});
  }

  public static String mbap(int transactionId, String unitAndPdu) {
    return of(
            ByteBuffer.allocate(6)
                .putShort((short) transactionId)
                .putInt(bytes(unitAndPdu).length)
                .array())
        + plain(unitAndPdu);
  }

  public static String ascii(String unitAndPdu) {
    int sum = 0;
    for (byte each : bytes(unitAndPdu)) {
      sum += each;
    }
    return of(
        (":" + plain(unitAndPdu) + of(new byte[] {(byte) -sum}) + "\r\n")
            .getBytes(StandardCharsets.US_ASCII));
  }

  public static String frame(Framing framing, int transactionId, String unitAndPdu) {
    return switch (framing) {
      case TCP -> mbap(transactionId, unitAndPdu);
      case RTU -> rtu(unitAndPdu);
      case ASCII -> ascii(unitAndPdu);
    };
  }

  /** Returns the response PDU of handlers to a request PDU. */
  public static String ask(String request, SlaveHandler handler, SlaveHandler... more) {
    return ask(request, Responder.builder(Framing.TCP).unit(1, handler, more).build());
  }

  public static String ask(String request, Responder responder) {
    byte[] frame = bytes(mbap(1, "01" + request));
    byte[] reply = new byte[responder.maxReplyLength()];
    int length = responder.respond(frame, 0, frame.length, reply, 0);
    return length == 0 ? "" : of(Arrays.copyOfRange(reply, 7, length));
  }
}
