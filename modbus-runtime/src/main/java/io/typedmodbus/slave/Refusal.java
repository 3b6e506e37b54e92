package io.typedmodbus.slave;

import io.typedmodbus.ExceptionCode;
import io.typedmodbus.pdu.internal.Check;

/** Thrown by a {@link SlaveHandler} to answer a request with an exception code. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int code;

  /** Creates a refusal with one of {@link ExceptionCode}, or a vendor's own from 1 to 255. */
  public Refusal(int code) {
    // An everyday answer, so it spends no time on a stack trace.
    super(null, null, false, false);
    this.code = Check.range("the exception code", code, 1, 255);
  }

  /** Returns exception 01. */
  public static Refusal illegalFunction() {
    return new Refusal(ExceptionCode.ILLEGAL_FUNCTION);
  }

  /** Returns exception 02. */
  public static Refusal illegalAddress() {
    return new Refusal(ExceptionCode.ILLEGAL_DATA_ADDRESS);
  }

  /** Returns exception 03. */
  public static Refusal illegalValue() {
    return new Refusal(ExceptionCode.ILLEGAL_DATA_VALUE);
  }

  /** Returns the exception code. */
  public int code() {
    return code;
  }

  @Override
  public String getMessage() {
    return "exception " + ExceptionCode.describe(code);
  }
}
