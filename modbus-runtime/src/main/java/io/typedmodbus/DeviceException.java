package io.typedmodbus;

/** The device answered with an exception code. */
public final class DeviceException extends ModbusException {
  private static final long serialVersionUID = 1;

  private final int code;

  /** Creates a failure for a code such as {@link ExceptionCode#ILLEGAL_DATA_ADDRESS}. */
  public DeviceException(String message, int code, boolean outcomeUnknown) {
    super(message, outcomeUnknown, null);
    this.code = code;
  }

  /** Returns the code: one of {@link ExceptionCode}, or a vendor's own. */
  public int code() {
    return code;
  }
}
