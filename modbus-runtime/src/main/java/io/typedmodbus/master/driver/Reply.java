package io.typedmodbus.master.driver;

import java.util.concurrent.CompletableFuture;

/**
 * The result of a request that is on its way.
 *
 * @param <R> the result
 */
public interface Reply<R> {
  /** Returns the outcome. For a blocking call this waits, so the future is already complete. */
  CompletableFuture<R> outcome();

  /** Keeps the request from being sent, if it has not been. */
  void withdraw();
}
