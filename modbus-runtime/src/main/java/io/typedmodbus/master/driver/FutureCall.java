package io.typedmodbus.master.driver;

import io.typedmodbus.master.core.Call;
import io.typedmodbus.pdu.Request;
import java.util.concurrent.CompletableFuture;

/**
 * A call whose result completes a future.
 *
 * @param <R> the result
 */
public final class FutureCall<R> extends Call {
  public final CompletableFuture<R> future = new CompletableFuture<>();
  private final MasterDriver driver;
  private final Request<R> typed;
  private final String endpoint;

  FutureCall(MasterDriver driver, Request<R> typed, String endpoint) {
    this.driver = driver;
    this.typed = typed;
    this.endpoint = endpoint;
  }

  /** Keeps the request from being sent. If it has been, the future still tells how that went. */
  public void withdraw() {
    driver.withdraw(this);
  }

  @Override
  protected boolean isCancelled() {
    return future.isDone();
  }

  @Override
  public void deliver() {
    driver.complete(this::complete);
  }

  private void complete() {
    driver.trace();
    try {
      future.complete(result(typed, endpoint));
    } catch (RuntimeException | Error e) {
      future.completeExceptionally(e);
    }
  }
}
