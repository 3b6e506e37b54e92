package io.typedmodbus.pdu;

import io.typedmodbus.pdu.internal.Bytes;
import io.typedmodbus.pdu.internal.Check;
import io.typedmodbus.pdu.internal.Functions;
import io.typedmodbus.pdu.internal.PduLengths;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * A function that the specification does not define. Declare it on the builders of the master and
 * the slave, then send {@link #request}. Immutable.
 */
public final class VendorFunction {
  // The MBAP length field also counts the unit id and the function code.
  static final int LARGEST_DATA = 0xFFFF - 2;

  private final int code;
  private final LengthRule requestLength;
  private final LengthRule responseLength;
  private final int maxDataLength;
  private final boolean readOnly;

  private VendorFunction(
      int code,
      LengthRule requestLength,
      LengthRule responseLength,
      int maxDataLength,
      boolean readOnly) {
    this.code = code;
    this.requestLength = Objects.requireNonNull(requestLength, "requestLength");
    this.responseLength = Objects.requireNonNull(responseLength, "responseLength");
    this.maxDataLength = maxDataLength;
    this.readOnly = readOnly;
  }

  /**
   * Describes a function that may change the device and has at most 252 bytes of data.
   *
   * @throws IllegalArgumentException unless the code is 1 to 127 and not a standard one
   */
  public static VendorFunction of(int code, LengthRule requestLength, LengthRule responseLength) {
    if (Functions.isStandard(Check.range("the function code", code, 1, 127))) {
      throw new IllegalArgumentException(
          "function 0x"
              + Bytes.hex(code)
              + " is a standard one; use its own method, or a free code");
    }
    return new VendorFunction(code, requestLength, responseLength, Functions.MAX_PDU - 1, false);
  }

  /** Returns a copy with another limit, up to 65533, on the bytes after the function code. */
  public VendorFunction withMaxDataLength(int bytes) {
    Check.range("the data limit", bytes, 0, LARGEST_DATA);
    return new VendorFunction(code, requestLength, responseLength, bytes, readOnly);
  }

  /** Returns a copy that counts as a read: it may be retried, and passes a read-only slave. */
  public VendorFunction asRead() {
    return new VendorFunction(code, requestLength, responseLength, maxDataLength, true);
  }

  /**
   * Returns a request with this data, whose result is the data of the response.
   *
   * @throws IllegalArgumentException if the data breaks this function's limit or length rule
   */
  public Request<byte[]> request(byte[] data) {
    Check.range("the data length of function 0x" + Bytes.hex(code), data.length, 0, maxDataLength);
    byte[] pdu = ByteBuffer.allocate(1 + data.length).put((byte) code).put(data).array();
    PduLengths lengths = new PduLengths(List.of(this));
    if (lengths.ofRequest(pdu, 0, pdu.length) != pdu.length) {
      throw new IllegalArgumentException(
          data.length
              + " bytes of data disagree with the request length rule of function 0x"
              + Bytes.hex(code));
    }
    return new Request<>(
        pdu,
        !readOnly,
        lengths,
        (reply, at, length) -> Arrays.copyOfRange(reply, at + 1, at + length));
  }

  /** Returns the function code. */
  public int code() {
    return code;
  }

  /** Returns the rule for requests. */
  public LengthRule requestLength() {
    return requestLength;
  }

  /** Returns the rule for responses. */
  public LengthRule responseLength() {
    return responseLength;
  }

  /** Returns the most bytes after the function code. */
  public int maxDataLength() {
    return maxDataLength;
  }

  /** Returns whether the function only reads. */
  public boolean isRead() {
    return readOnly;
  }
}
