package io.typedmodbus.device;

import io.typedmodbus.ModbusException;
import java.util.List;
import java.util.stream.Collectors;

/** A write of several fields stopped part of the way. Its cause is the failure that stopped it. */
public final class BatchWriteException extends ModbusException {
  private static final long serialVersionUID = 1;

  private final transient List<Point<?, ?>> written;
  private final transient List<Point<?, ?>> inDoubt;
  private final transient List<Point<?, ?>> notWritten;

  BatchWriteException(
      List<Point<?, ?>> written,
      List<Point<?, ?>> inDoubt,
      List<Point<?, ?>> notWritten,
      ModbusException cause) {
    super(
        String.valueOf(cause.getMessage()).replaceFirst("(?<![.?])$", ".")
            + " Written: "
            + names(written)
            + "."
            + (inDoubt.isEmpty() ? "" : " In doubt: " + names(inDoubt) + ".")
            + " Not written: "
            + names(notWritten)
            + ".",
        !inDoubt.isEmpty(),
        cause);
    this.written = written;
    this.inDoubt = inDoubt;
    this.notWritten = notWritten;
  }

  private static String names(List<Point<?, ?>> points) {
    return points.isEmpty()
        ? "none"
        : points.stream().map(Point::name).collect(Collectors.joining(", "));
  }

  /** Returns the fields that the device confirmed. */
  public List<Point<?, ?>> written() {
    return written;
  }

  /** Returns the fields that were sent and not confirmed, or were written only in part. */
  public List<Point<?, ?>> inDoubt() {
    return inDoubt;
  }

  /** Returns the fields that the device refused, or that were never sent. */
  public List<Point<?, ?>> notWritten() {
    return notWritten;
  }
}
