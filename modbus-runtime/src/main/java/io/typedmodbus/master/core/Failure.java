package io.typedmodbus.master.core;

import io.typedmodbus.DeviceException;
import io.typedmodbus.ExceptionCode;
import io.typedmodbus.LinkException;
import io.typedmodbus.MalformedReplyException;
import io.typedmodbus.ModbusException;
import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.QueueFullException;
import io.typedmodbus.schedule.Durations;
import org.jspecify.annotations.Nullable;

/**
 * Why a call got no reply. It becomes an exception in the caller's thread, for a useful stack.
 *
 * @param detail what happened, worded to follow the unit and the request
 */
public record Failure(Kind kind, String detail, @Nullable Throwable cause) {
  public enum Kind {
    TIMEOUT,
    /** Not sent, since the unit is taken for dead. */
    DEAD,
    /** The same, where a gateway has said so. */
    DEAD_BEHIND_GATEWAY,
    /** Refused with exception 06, and no time was left to ask again. */
    BUSY,
    LINK,
    MALFORMED,
    QUEUE_FULL,
    INTERRUPTED
  }

  public static final Failure CLOSED = new Failure(Kind.LINK, "the master is closed", null);
  static final Failure BUSY =
      new Failure(
          Kind.BUSY,
          "it answered exception 06 (server device busy) for as long as the time-out allowed",
          null);
  static final Failure PAUSED = timeout("this process stood still until the time-out had passed");
  public static final Failure WITHDRAWN = timeout("it was withdrawn");
  public static final Failure INTERRUPTED =
      new Failure(Kind.INTERRUPTED, "the calling thread was interrupted", null);

  static Failure timeout(String detail) {
    return new Failure(Kind.TIMEOUT, detail, null);
  }

  static Failure malformed(String detail) {
    return new Failure(Kind.MALFORMED, detail, null);
  }

  public static Failure link(String detail, @Nullable Throwable cause) {
    return new Failure(Kind.LINK, detail, cause);
  }

  static Failure waited(Call call, long now, String obstacle) {
    long waited = call.target.timeout() - Math.max(0, call.deadline - now);
    return timeout("the call waited " + Durations.millis(waited) + " for " + obstacle);
  }

  /** The refusal of a read that rests, because no answer came to {@code what}. */
  static Failure resting(boolean behindGateway, String what, long nanosLeft) {
    return new Failure(
        behindGateway ? Kind.DEAD_BEHIND_GATEWAY : Kind.DEAD,
        (behindGateway ? "the gateway answered exception 0B to " : "no reply came to ")
            + what
            + ", so it is left alone for another "
            + Durations.millis(nanosLeft)
            + "; to ask sooner, use urgent() or set restAtMost",
        null);
  }

  static Failure cutShort(int bytes) {
    return malformed("the reply was cut short after " + bytes + " bytes, or its length is corrupt");
  }

  static Failure otherUnit(int answered, int asked) {
    return malformed("the reply has unit id " + answered + ", not " + asked);
  }

  Failure with(String advice) {
    return advice.isEmpty()
        ? this
        : new Failure(kind, detail + (detail.endsWith("?") ? " Or " : "; ") + advice, cause);
  }

  public ModbusException toException(String message, boolean sent, boolean outcomeUnknown) {
    return switch (kind) {
      case TIMEOUT ->
          sent
              ? new ModbusTimeoutException(message, outcomeUnknown, cause)
              : new ModbusTimeoutException(message);
      case DEAD ->
          ModbusTimeoutException.ofDeadUnit(
              message, new ModbusTimeoutException(detail, false, null));
      case DEAD_BEHIND_GATEWAY ->
          new DeviceException(message, ExceptionCode.GATEWAY_TARGET_FAILED_TO_RESPOND, false);
      case BUSY -> new DeviceException(message, ExceptionCode.SERVER_DEVICE_BUSY, outcomeUnknown);
      case LINK -> new LinkException(message, outcomeUnknown, cause);
      case MALFORMED -> new MalformedReplyException(message, outcomeUnknown, cause);
      case QUEUE_FULL -> new QueueFullException(message);
      case INTERRUPTED -> new ModbusException(message, outcomeUnknown, cause);
    };
  }
}
