package io.typedmodbus;

import org.jspecify.annotations.Nullable;

/** No reply came in time, or the deadline passed before the request could be sent. */
public final class ModbusTimeoutException extends ModbusException {
  private static final long serialVersionUID = 1;

  /** Creates the failure. */
  public ModbusTimeoutException(String message, boolean outcomeUnknown, @Nullable Throwable cause) {
    super(message, outcomeUnknown, cause);
  }
}
