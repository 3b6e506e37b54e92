package io.typedmodbus.device.remote;

import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.QueueFullException;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.schedule.SerialExecutor;
import io.typedmodbus.schedule.Threads;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Keeps one proxy's calls with futures in order. One request goes straight to the master; a call of
 * several runs on a pooled thread, and those after it wait their turn.
 */
public final class AsyncLane {
  private static final int MOST_WAITING = 10_000;

  private final ModbusUnit unit;
  private final SerialExecutor executor = new SerialExecutor(Threads::runLeased);

  public AsyncLane(ModbusUnit unit) {
    this.unit = unit;
  }

  public <R> CompletableFuture<R> send(Request<R> request) {
    return executor.isIdle() ? unit.sendAsync(request) : run(() -> unit.send(request));
  }

  public <R> CompletableFuture<R> run(Supplier<R> call) {
    if (executor.waiting() >= MOST_WAITING) {
      return CompletableFuture.failedFuture(
          new QueueFullException(
              MOST_WAITING + " calls to " + unit + " are already waiting; ask less often"));
    }
    CompletableFuture<R> future = new CompletableFuture<>();
    long deadline = System.nanoTime() + unit.timeout().toNanos();
    executor.execute(() -> carryOut(call, future, deadline));
    return future;
  }

  /** An interrupt withdraws the request that waits, and those that would follow it. */
  @SuppressWarnings("FutureReturnValueIgnored") // it only passes a cancellation on
  private static <R> R untilCancelled(Supplier<R> call, CompletableFuture<R> future) {
    Set<Thread> running = new HashSet<>(Set.of(Thread.currentThread()));
    future.whenComplete(
        (result, failure) -> {
          synchronized (running) {
            running.forEach(Thread::interrupt);
          }
        });
    try {
      return call.get();
    } finally {
      synchronized (running) {
        running.clear();
      }
      Thread.interrupted();
    }
  }

  // Completes on another thread, since a callback may wait for a later call in this lane.
  private <R> void carryOut(Supplier<R> call, CompletableFuture<R> future, long deadline) {
    try {
      if (System.nanoTime() - deadline >= 0) {
        throw new ModbusTimeoutException(
            "a call to "
                + unit
                + " waited out its time-out behind earlier ones. Nothing was sent.");
      }
      if (!future.isDone()) {
        R result = untilCancelled(call, future);
        Threads.runLeased(() -> future.complete(result));
      }
    } catch (RuntimeException | Error e) {
      Threads.runLeased(() -> future.completeExceptionally(e));
    }
  }
}
