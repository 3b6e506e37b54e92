package io.typedmodbus;

import org.jspecify.annotations.Nullable;

/**
 * The device answered properly, but its registers hold no value of the field's type: an unknown
 * enum code, say, or a BCD digit above 9.
 */
public final class InvalidValueException extends ModbusException {
  private static final long serialVersionUID = 1;

  /** Creates the failure. */
  public InvalidValueException(String message, @Nullable Throwable cause) {
    super(message, false, cause);
  }
}
