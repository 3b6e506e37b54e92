package io.typedmodbus;

import org.jspecify.annotations.Nullable;

/** The link could not be opened, was lost, or is closed. */
public final class LinkException extends ModbusException {
  private static final long serialVersionUID = 1;

  /** Creates the failure. */
  public LinkException(String message, boolean outcomeUnknown, @Nullable Throwable cause) {
    super(message, outcomeUnknown, cause);
  }
}
