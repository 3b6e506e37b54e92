package io.typedmodbus.master.driver;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The future that a user gets. Completing it runs their callbacks, so that takes one of the threads
 * for users' code. If callbacks block all of those, a thread that waits for this future completes
 * it itself, and so still gets its result in time.
 *
 * @param <R> the result
 */
final class Promise<R> extends CompletableFuture<R> {
  private static final long LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private final AtomicReference<@Nullable Supplier<R>> outcome = new AtomicReference<>();

  /** Completes a future with what a supplier returns or throws. */
  static <R> void settle(CompletableFuture<R> future, Supplier<R> supplier) {
    try {
      future.complete(supplier.get());
    } catch (RuntimeException | Error e) {
      future.completeExceptionally(e);
    }
  }

  /** Hears that the call has ended, and how to get its result. */
  void ready(Supplier<R> result) {
    outcome.set(result);
  }

  /** Completes this future if it is ready, unless another thread is doing so. */
  void fulfil() {
    Supplier<R> result = outcome.getAndSet(null);
    if (result != null) {
      settle(this, result);
    }
  }

  /** Waits until this future is done, or until the time is up. */
  private void await(long nanos) throws InterruptedException {
    long began = System.nanoTime();
    for (long left = nanos; !isDone() && left > 0; left = nanos - (System.nanoTime() - began)) {
      boolean wasReady = outcome.get() != null;
      try {
        super.get(Math.min(left, LOOK_NANOS), TimeUnit.NANOSECONDS);
      } catch (ExecutionException | CancellationException reportedByTheCaller) {
        return;
      } catch (TimeoutException notYet) {
        if (wasReady) {
          fulfil();
        }
      }
    }
  }

  @Override
  public R get() throws InterruptedException, ExecutionException {
    await(Long.MAX_VALUE);
    return super.get();
  }

  @Override
  public R get(long timeout, TimeUnit unit)
      throws InterruptedException, ExecutionException, TimeoutException {
    await(unit.toNanos(timeout));
    return super.get(0, unit);
  }

  @Override
  public R join() {
    boolean interrupted = false;
    while (!isDone()) {
      try {
        await(Long.MAX_VALUE);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return super.join();
  }
}
