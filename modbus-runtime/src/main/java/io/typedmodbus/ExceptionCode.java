package io.typedmodbus;

import java.util.HexFormat;

/** The exception codes of the specification. They are numbers because vendors add their own. */
public final class ExceptionCode {
  /** The device lacks the function. */
  public static final int ILLEGAL_FUNCTION = 0x01;

  /** An address is not mapped, or not for this use. */
  public static final int ILLEGAL_DATA_ADDRESS = 0x02;

  /** The request is malformed, or a value is out of range. */
  public static final int ILLEGAL_DATA_VALUE = 0x03;

  /** The device failed while carrying the request out. */
  public static final int SERVER_DEVICE_FAILURE = 0x04;

  /** The device took the request and needs long for it. */
  public static final int ACKNOWLEDGE = 0x05;

  /** The device is busy; ask again later. */
  public static final int SERVER_DEVICE_BUSY = 0x06;

  /** A file record failed its consistency check. */
  public static final int MEMORY_PARITY_ERROR = 0x08;

  /** A gateway has no way to the unit. */
  public static final int GATEWAY_PATH_UNAVAILABLE = 0x0A;

  /** A gateway got no answer from the unit. */
  public static final int GATEWAY_TARGET_FAILED_TO_RESPOND = 0x0B;

  private ExceptionCode() {}

  /** Returns text such as "02 (illegal data address)". */
  public static String describe(int code) {
    String name =
        switch (code) {
          case ILLEGAL_FUNCTION -> "illegal function";
          case ILLEGAL_DATA_ADDRESS -> "illegal data address";
          case ILLEGAL_DATA_VALUE -> "illegal data value";
          case SERVER_DEVICE_FAILURE -> "server device failure";
          case ACKNOWLEDGE -> "acknowledge";
          case SERVER_DEVICE_BUSY -> "server device busy";
          case MEMORY_PARITY_ERROR -> "memory parity error";
          case GATEWAY_PATH_UNAVAILABLE -> "gateway path unavailable";
          case GATEWAY_TARGET_FAILED_TO_RESPOND -> "gateway target device failed to respond";
          default -> "not in the specification";
        };
    return HexFormat.of().withUpperCase().toHexDigits((byte) code) + " (" + name + ")";
  }
}
