package io.typedmodbus.master;

import io.typedmodbus.LinkException;
import io.typedmodbus.MalformedReplyException;
import io.typedmodbus.ModbusException;
import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.QueueFullException;
import io.typedmodbus.link.internal.Wire;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Why a call got no reply. It becomes an exception in the caller's thread, for a useful stack.
 *
 * @param detail what happened, worded to follow the unit and the request
 */
record Failure(Kind kind, String detail, @Nullable Throwable cause) {
  enum Kind {
    TIMEOUT,
    LINK,
    MALFORMED,
    QUEUE_FULL,
    INTERRUPTED
  }

  static final Failure CLOSED = new Failure(Kind.LINK, "the master is closed", null);
  static final Failure INTERRUPTED =
      new Failure(Kind.INTERRUPTED, "the calling thread was interrupted", null);

  static Failure timeout(String detail) {
    return new Failure(Kind.TIMEOUT, detail, null);
  }

  static Failure malformed(String detail) {
    return new Failure(Kind.MALFORMED, detail, null);
  }

  static Failure link(String what, IOException cause) {
    return new Failure(Kind.LINK, what + ": " + Wire.reason(cause), cause);
  }

  static Failure otherUnit(int answered, int asked) {
    return malformed(
        "the reply has unit id "
            + answered
            + ", not "
            + asked
            + "; if this device answers so, set tolerateUnitId()");
  }

  static String millis(long nanos) {
    return Math.round(nanos / 1e6) + " ms";
  }

  ModbusException toException(String message, boolean sent, boolean outcomeUnknown) {
    return switch (kind) {
      case TIMEOUT ->
          sent
              ? new ModbusTimeoutException(message, outcomeUnknown, cause)
              : new ModbusTimeoutException(message);
      case LINK -> new LinkException(message, outcomeUnknown, cause);
      case MALFORMED -> new MalformedReplyException(message, outcomeUnknown, cause);
      case QUEUE_FULL -> new QueueFullException(message);
      case INTERRUPTED -> new ModbusException(message, outcomeUnknown, cause);
    };
  }
}
