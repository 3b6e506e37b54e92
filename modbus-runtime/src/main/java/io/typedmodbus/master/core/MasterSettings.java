package io.typedmodbus.master.core;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.line.Backoff;
import io.typedmodbus.link.line.LineSettings;
import io.typedmodbus.link.line.Medium;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.VendorFunction;
import java.util.List;

/**
 * A builder's checked choices. Times are nanoseconds, and -1 where they follow the time-out.
 *
 * @param silenceHint what to add to the message of a time-out
 */
public record MasterSettings(
    LineSettings line,
    List<VendorFunction> vendorFunctions,
    long timeout,
    long responseTimeout,
    int readRetries,
    int writeRetries,
    int maxInFlight,
    int maxQueued,
    Backoff backoff,
    long pauseAfterConnect,
    long pauseBetweenRequests,
    long pauseAfterTimeout,
    long turnaround,
    boolean anyTransactionId,
    boolean anyUnitId,
    String silenceHint) {

  /** Returns whether replies carry a transaction id that can be trusted. */
  public boolean isNumbered() {
    return line.framing() == Framing.TCP && !anyTransactionId;
  }

  boolean isConnection() {
    return line.medium() == Medium.CONNECTION;
  }

  int retriesOf(Request<?> request) {
    return request.isWrite() ? writeRetries : readRetries;
  }

  /**
   * Returns how long one attempt waits; unless told, all attempts and their pauses fit the call.
   */
  long responseTimeoutOf(Target target, Request<?> request) {
    if (responseTimeout > 0 && !target.ownTimeout()) {
      return responseTimeout;
    }
    int retries = retriesOf(request);
    long share =
        isNumbered() ? target.timeout() / (retries + 1) : 2 * target.timeout() / (3L * retries + 2);
    return Math.max(responseTimeout, share);
  }
}
