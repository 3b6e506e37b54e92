package io.typedmodbus.master;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.internal.Backoff;
import io.typedmodbus.link.internal.Route;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.VendorFunction;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A builder's checked choices. Times are nanoseconds, and -1 where they follow the time-out. */
record MasterSettings(
    Route route,
    Framing framing,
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
    boolean anyUnitId) {

  /** Returns whether replies carry a transaction id that can be trusted. */
  boolean isNumbered() {
    return framing == Framing.TCP && !anyTransactionId;
  }

  int retriesOf(Request<?> request) {
    return request.isWrite() ? writeRetries : readRetries;
  }

  /** Returns how long one attempt waits, such that all attempts and their pauses fit the call. */
  long responseTimeoutOf(Call call) {
    if (responseTimeout > 0) {
      return responseTimeout;
    }
    int retries = retriesOf(call.request);
    return isNumbered() ? call.timeout / (retries + 1) : 2 * call.timeout / (3L * retries + 2);
  }

  long pauseAfterTimeoutOf(Call call) {
    return pauseAfterTimeout >= 0
        ? pauseAfterTimeout
        : Math.min(responseTimeoutOf(call) / 2, TimeUnit.SECONDS.toNanos(1));
  }
}
