package io.typedmodbus;

import org.jspecify.annotations.Nullable;

/**
 * The root of the failures that come from a device, a link or the data on it. A mistake in an
 * argument is an {@link IllegalArgumentException} instead, thrown before anything is sent.
 */
public class ModbusException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean outcomeUnknown;

  /** Creates a failure that changed nothing in the device. */
  public ModbusException(String message) {
    this(message, false, null);
  }

  /** Creates a failure; see {@link #isOutcomeUnknown}. */
  public ModbusException(String message, boolean outcomeUnknown, @Nullable Throwable cause) {
    super(message, cause);
    this.outcomeUnknown = outcomeUnknown;
  }

  /**
   * Returns whether the device was asked and stayed silent: a time-out, a gateway's exception 0x0B,
   * or a call refused because its unit is taken for dead.
   */
  public final boolean isNoAnswer() {
    return (this instanceof ModbusTimeoutException timeout
            && (timeout.wasSent() || getCause() instanceof ModbusException))
        || (this instanceof DeviceException refusal
            && refusal.code() == ExceptionCode.GATEWAY_TARGET_FAILED_TO_RESPOND);
  }

  /**
   * Returns whether a write was sent and never confirmed, so that the device may or may not have
   * carried it out. Read the value back before writing again.
   */
  public final boolean isOutcomeUnknown() {
    return outcomeUnknown;
  }
}
