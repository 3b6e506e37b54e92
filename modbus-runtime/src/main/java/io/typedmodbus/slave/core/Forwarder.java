package io.typedmodbus.slave.core;

import java.util.concurrent.CompletableFuture;

/** A unit whose requests another link answers, so that no thread waits for them. */
public interface Forwarder {
  /**
   * A request on its way.
   *
   * @param response the PDU, which is empty for none; or a refusal
   * @param withdraw keeps the request from being sent, if it has not been
   */
  record Forwarding(CompletableFuture<byte[]> response, Runnable withdraw) {}

  /** Sends a request on, which has already waited for so long. */
  Forwarding forward(byte[] pdu, long waitedNanos);

  /** Returns whether its requests go to all units of a bus, so that nobody waits for them. */
  boolean broadcasts();

  /** Returns what is equal for all forwarders that reach one device. */
  Object device();
}
