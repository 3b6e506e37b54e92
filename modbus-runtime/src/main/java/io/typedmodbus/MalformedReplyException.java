package io.typedmodbus;

import org.jspecify.annotations.Nullable;

/** A reply came, but was damaged, cut short, or not the answer to the request. */
public final class MalformedReplyException extends ModbusException {
  private static final long serialVersionUID = 1;

  /** Creates the failure. */
  public MalformedReplyException(
      String message, boolean outcomeUnknown, @Nullable Throwable cause) {
    super(message, outcomeUnknown, cause);
  }
}
