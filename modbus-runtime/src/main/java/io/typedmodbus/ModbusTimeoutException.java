package io.typedmodbus;

import org.jspecify.annotations.Nullable;

/** No reply came in time, or the request could not be sent in time or to a unit taken for dead. */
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

  private ModbusTimeoutException(String message, ModbusException earlierSilence) {
    super(message, false, earlierSilence);
    sent = false;
  }

  /** Returns the failure of a request that was not sent, because of its unit's earlier silence. */
  public static ModbusTimeoutException ofDeadUnit(String message, ModbusException earlierSilence) {
    return new ModbusTimeoutException(message, earlierSilence);
  }

  /**
   * Returns false if the request never went out: its time ran out in a queue, or its unit is taken
   * for dead. {@link #isNoAnswer} tells which.
   */
  public boolean wasSent() {
    return sent;
  }
}
