package io.typedmodbus;

/** More calls were waiting than the limit allows, so this one was refused unsent. */
public final class QueueFullException extends ModbusException {
  private static final long serialVersionUID = 1;

  /** Creates the failure. */
  public QueueFullException(String message) {
    super(message);
  }
}
