package io.typedmodbus.master.driver;

import io.typedmodbus.master.core.Call;
import io.typedmodbus.pdu.Request;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;

/**
 * A call whose result completes a future.
 *
 * @param <R> the result
 */
final class FutureCall<R> extends Call implements Reply<R> {
  private final MasterDriver driver;
  private final Request<R> typed;
  private final String endpoint;
  private final CompletableFuture<R> future;
  private final Future<?> wanted;

  /**
   * Makes a call that completes a user's {@link Promise}, or else a future that only the library
   * waits for. The call is withdrawn once {@code wanted} is done.
   */
  FutureCall(
      MasterDriver driver,
      Request<R> typed,
      String endpoint,
      CompletableFuture<R> future,
      Future<?> wanted) {
    this.driver = driver;
    this.typed = typed;
    this.endpoint = endpoint;
    this.future = future;
    this.wanted = wanted;
  }

  @Override
  public CompletableFuture<R> outcome() {
    return future;
  }

  @Override
  public void withdraw() {
    driver.withdraw(this);
  }

  @Override
  protected boolean isCancelled() {
    return wanted.isDone();
  }

  @Override
  public void deliver() {
    if (future instanceof Promise<R> promise) {
      driver.fulfil(promise, () -> result(typed, endpoint));
    } else {
      driver.carryOn(() -> Promise.settle(future, () -> result(typed, endpoint)));
    }
  }
}
