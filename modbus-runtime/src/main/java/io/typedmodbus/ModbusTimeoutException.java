package io.typedmodbus;

import org.jspecify.annotations.Nullable;

/** No reply came in time, or the deadline passed before the request could be sent. */
public final class ModbusTimeoutException extends ModbusException {
  private static final long serialVersionUID = 1;

  private final boolean sent;

  /** Creates the failure of a request that was never sent. */
  public ModbusTimeoutException(String message) {
    super(message);
    sent = false;
  }

  /** Creates the failure of a request that was sent. */
  public ModbusTimeoutException(String message, boolean outcomeUnknown, @Nullable Throwable cause) {
    super(message, outcomeUnknown, cause);
    sent = true;
  }

  /** Returns false if the time ran out in a queue, which says nothing about the device. */
  public boolean wasSent() {
    return sent;
  }
}
