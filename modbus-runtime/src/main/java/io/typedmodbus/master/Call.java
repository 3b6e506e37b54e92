package io.typedmodbus.master;

import io.typedmodbus.DeviceException;
import io.typedmodbus.ExceptionCode;
import io.typedmodbus.internal.Bytes;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.pdu.internal.Functions;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * One request on its way, from the queue to its result. A blocking call's object is used again, so
 * that steady polling allocates nothing. The dispatcher's lock orders all changes of hands.
 */
final class Call {
  private static final Request<?> NONE = Requests.reportServerId();
  private static final byte[] EMPTY = {};

  Request<?> request = NONE;
  int unit;
  boolean expectsReply;
  boolean background;
  long timeout;
  long deadline;
  @Nullable Thread waiter;
  @Nullable CompletableFuture<?> future;
  @Nullable Runnable delivery;

  int attempts;
  int transactionId;
  long sentAt;
  long replyDeadline;

  /** Whether the exchange holds this call, which it may do after the caller has gone. */
  boolean inFlight;

  /** What was wrong with the bytes that came in place of this attempt's reply. */
  @Nullable Failure problem;

  volatile boolean settled;
  @Nullable Failure failure;
  private byte[] reply = EMPTY;
  private int replyLength;

  void prepare(ModbusUnit target, Request<?> toSend, boolean answered) {
    request = toSend;
    unit = target.id();
    expectsReply = answered;
    background = target.isBackground();
    timeout = target.timeoutNanos();
    deadline = System.nanoTime() + timeout;
    attempts = 0;
    failure = null;
    problem = null;
    settled = false;
  }

  boolean isCancelled() {
    return future != null && future.isDone();
  }

  void keepReply(byte[] pdu, int length) {
    if (reply.length < length) {
      reply = new byte[length];
    }
    System.arraycopy(pdu, 0, reply, 0, length);
    replyLength = length;
  }

  /** Decodes the reply of a settled call to {@code typed}, which is its request, or throws. */
  <R> R result(Request<R> typed, String endpoint) {
    if (failure != null) {
      boolean unknown = request.isWrite() && attempts > 0;
      String sent = attempts > 1 ? " after " + attempts + " attempts" : "";
      String outcome =
          unknown
              ? " The write was sent, so its outcome is unknown."
              : attempts == 0 ? " Nothing was sent." : "";
      String detail = failure.detail() + (failure.detail().endsWith("?") ? "" : ".");
      throw failure.toException(
          source(endpoint) + " failed to " + request + sent + ": " + detail + outcome,
          attempts > 0,
          unknown);
    }
    if (!expectsReply) {
      return typed.unanswered();
    }
    if (reply[0] < 0) {
      throw refusal(Bytes.u8(reply, 1), endpoint);
    }
    return typed.decode(reply, 0, replyLength);
  }

  private DeviceException refusal(int code, String endpoint) {
    boolean unknown =
        request.isWrite()
            && (attempts > 1
                || code == ExceptionCode.ACKNOWLEDGE
                || code == ExceptionCode.GATEWAY_TARGET_FAILED_TO_RESPOND);
    String hint = "";
    if (unknown) {
      hint = " The outcome of the write is unknown.";
    } else if (code == ExceptionCode.ILLEGAL_DATA_ADDRESS
        && Functions.tableOf(request.function()) != null) {
      hint =
          request.subject().isEmpty()
              ? " If the manual counts from 1, subtract 1."
              : " If the manual counts from 1, set numbering = ONE_BASED.";
    }
    return new DeviceException(
        source(endpoint)
            + " answered exception "
            + ExceptionCode.describe(code)
            + " to "
            + request
            + "."
            + hint,
        code,
        unknown);
  }

  private String source(String endpoint) {
    return (request.subject().isEmpty() ? "" : request.subject() + ": ")
        + "unit "
        + unit
        + " at "
        + endpoint;
  }
}
