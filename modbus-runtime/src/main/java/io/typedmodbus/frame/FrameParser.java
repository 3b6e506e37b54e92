package io.typedmodbus.frame;

import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.VendorFunction;
import io.typedmodbus.pdu.internal.Check;
import io.typedmodbus.pdu.internal.PduLengths;
import java.util.List;
import java.util.function.Function;

/**
 * Finds frames in received bytes, without I/O. Keep the bytes in your own buffer, call {@link
 * #scan} on them, and after {@code FRAME} or {@code SKIP} drop {@link #length} bytes from the front
 * and scan again. One parser serves one stream; it is not thread-safe.
 */
public abstract class FrameParser {
  /** What lies at the front of the bytes. */
  public enum Status {
    /** A valid frame of {@link FrameParser#length} bytes. */
    FRAME,
    /** The start of what may be a frame, or nothing. */
    NEED_MORE,
    /** {@link FrameParser#length} bytes that are no frame; see {@link FrameParser#skipReason}. */
    SKIP
  }

  /** Why bytes are skipped. Later versions may add reasons. */
  public enum SkipReason {
    /** They begin no frame. */
    NOISE,
    /** They have the shape of a frame, but its CRC or LRC is wrong. */
    BAD_CHECKSUM,
    /** They began a frame that never ended. */
    TRUNCATED,
    /** They are no MBAP header. A TCP connection cannot be trusted after that. */
    BAD_HEADER,
    /** They are another slave's reply on a shared bus. */
    OTHER_REPLY
  }

  final PduLengths lengths;
  final byte[] pdu;
  private final Framing framing;
  private int length;
  private int unit;
  private int transactionId;
  private int pduLength;
  private SkipReason skipReason = SkipReason.NOISE;

  FrameParser(Framing framing, PduLengths lengths) {
    this.framing = framing;
    this.lengths = lengths;
    this.pdu = new byte[lengths.largest()];
  }

  /** Returns a parser for what a slave receives. */
  public static FrameParser forRequests(Framing framing, VendorFunction... vendorFunctions) {
    return create(framing, vendorFunctions, RtuRequestParser::new);
  }

  /** Returns a parser for what a master receives. */
  public static FrameParser forResponses(Framing framing, VendorFunction... vendorFunctions) {
    return create(framing, vendorFunctions, RtuResponseParser::new);
  }

  private static FrameParser create(
      Framing framing, VendorFunction[] vendorFunctions, Function<PduLengths, FrameParser> rtu) {
    PduLengths lengths = new PduLengths(List.of(vendorFunctions));
    return switch (framing) {
      case TCP -> new MbapParser(lengths);
      case RTU -> rtu.apply(lengths);
      case ASCII -> new AsciiParser(lengths);
    };
  }

  /** Looks at the front of the bytes, to which more may still be added. */
  public final Status scan(byte[] buffer, int offset, int available) {
    return look(buffer, offset, available, false);
  }

  /**
   * Looks at the front of bytes to which no more belong: a datagram, or what came before the line
   * fell silent. It asks for more only when there are none. RTU needs it to get past noise that
   * looks like the start of a long frame, and for functions whose length no rule gives.
   */
  public final Status scanToEnd(byte[] buffer, int offset, int available) {
    return look(buffer, offset, available, true);
  }

  private Status look(byte[] buffer, int offset, int available, boolean ended) {
    Check.room(buffer, offset, available);
    length = 0;
    pduLength = 0;
    return available == 0 ? Status.NEED_MORE : parse(buffer, offset, available, ended);
  }

  /**
   * Says that a unit is about to answer this request PDU. It is optional, and lets RTU tell that
   * reply from noise and from a request.
   */
  public void expectReply(int fromUnit, byte[] request, int requestLength) {}

  /** Returns the bytes in the frame just found, or to skip. */
  public final int length() {
    return length;
  }

  /** Returns why the last scan said {@code SKIP}. */
  public final SkipReason skipReason() {
    return skipReason;
  }

  /** Returns the unit id of the frame just found. */
  public final int unit() {
    return unit;
  }

  /** Returns the transaction id of the frame just found; 0 for RTU and ASCII. */
  public final int transactionId() {
    return transactionId;
  }

  /** Returns the parser's own array, which holds the PDU from index 0 until the next scan. */
  public final byte[] pdu() {
    return pdu;
  }

  /** Returns the bytes in the PDU of the frame just found. */
  public final int pduLength() {
    return pduLength;
  }

  /** Returns the least size of a buffer in which this parser can always decide. */
  public int bufferLength() {
    return maxFrameLength();
  }

  final int maxFrameLength() {
    return framing.frameLength(pdu.length);
  }

  /**
   * Decodes the frame just found as the response to a request. Compare {@link #unit} and {@link
   * #transactionId} first. It throws as {@link Request#decode} does.
   */
  public final <R> R decode(Request<R> request) {
    return request.decode(pdu, 0, pduLength);
  }

  abstract Status parse(byte[] buffer, int at, int available, boolean ended);

  final Status frame(int foundTransactionId, int foundUnit, int foundPduLength, int padding) {
    transactionId = foundTransactionId;
    unit = foundUnit;
    pduLength = foundPduLength;
    length = framing.frameLength(foundPduLength) + padding;
    return Status.FRAME;
  }

  final Status skip(int count, SkipReason reason) {
    length = count;
    pduLength = 0;
    skipReason = reason;
    return Status.SKIP;
  }

  final Status needMore() {
    length = 0;
    pduLength = 0;
    return Status.NEED_MORE;
  }

  final Status incomplete(int available, boolean ended) {
    return ended ? skip(available, SkipReason.TRUNCATED) : Status.NEED_MORE;
  }
}
