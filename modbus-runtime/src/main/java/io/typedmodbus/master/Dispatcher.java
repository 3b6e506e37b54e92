package io.typedmodbus.master;

import io.typedmodbus.internal.Monitor;
import io.typedmodbus.internal.Threads;
import io.typedmodbus.link.internal.Wire;
import io.typedmodbus.pdu.Request;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Decides which thread does a master's I/O, and hands results to callers.
 *
 * <p>A master has no thread of its own. Whoever waits becomes the driver, which works the link for
 * everyone until its own call is settled; so a lone blocking caller pays for no hand-off. Calls
 * with futures have a pooled thread, the {@link Helper}, wait in their place.
 */
final class Dispatcher {
  // The driver knows best why a call failed, so it gets this long to say so.
  private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private final MasterSettings settings;
  private final Connection connection;
  private final Exchange exchange;
  private final Helper helper;
  private final CallQueue queue = new CallQueue();
  private final Deque<Call> waiters = new ArrayDeque<>(4);
  private final Deque<Call> spare = new ArrayDeque<>(4);
  private @Nullable Thread driver;
  private @Nullable Call driversCall;
  private int inFlight;
  private boolean closed;

  Dispatcher(MasterSettings settings, Connection connection, Monitor monitor, Threads threads) {
    this.settings = settings;
    this.connection = connection;
    this.helper = new Helper(this, threads);
    this.exchange =
        settings.isNumbered()
            ? new NumberedExchange(settings, this, monitor)
            : new UnnumberedExchange(settings, this, monitor);
  }

  <R> R call(ModbusUnit target, Request<R> request, boolean expectsReply) {
    Thread caller = Thread.currentThread();
    Call call;
    synchronized (this) {
      call = spare.isEmpty() ? new Call() : spare.pop();
      call.prepare(target, request, expectsReply);
      call.waiter = caller;
      waiters.add(call);
      submit(call, caller.isInterrupted() ? Failure.INTERRUPTED : null);
    }
    try {
      await(call, caller);
    } finally {
      leave(call, caller);
    }
    R result = call.result(request, settings.route().name());
    recycle(call);
    return result;
  }

  <R> CompletableFuture<R> callAsync(ModbusUnit target, Request<R> request, boolean expectsReply) {
    CompletableFuture<R> future = new CompletableFuture<>();
    Call call = new Call();
    call.prepare(target, request, expectsReply);
    call.future = future;
    call.delivery =
        () -> {
          try {
            future.complete(call.result(request, settings.route().name()));
          } catch (RuntimeException | Error e) {
            future.completeExceptionally(e);
          }
        };
    synchronized (this) {
      submit(call, null);
      findDriver();
    }
    return future;
  }

  private void submit(Call call, @Nullable Failure refusedAlready) {
    Failure refusal =
        closed ? Failure.CLOSED : refusedAlready != null ? refusedAlready : connection.refusal();
    if (refusal == null && queue.size() >= settings.maxQueued() && !queue.dropCancelled()) {
      refusal =
          new Failure(
              Failure.Kind.QUEUE_FULL,
              queue.size() + " calls are already waiting; ask less often, or raise maxQueued",
              null);
    }
    if (refusal != null) {
      settle(call, refusal);
    } else {
      queue.add(call, false);
      wakeDriver();
    }
  }

  private void await(Call call, Thread caller) {
    boolean driving = false;
    while (!call.settled && !caller.isInterrupted()) {
      driving = driving || tryDrive(call);
      if (driving) {
        step();
      } else {
        long left = call.deadline + GRACE_NANOS - System.nanoTime();
        if (left <= 0) {
          return;
        }
        LockSupport.parkNanos(this, left);
      }
    }
  }

  private synchronized void leave(Call call, Thread caller) {
    if (!call.settled) {
      queue.remove(call);
      settle(call, caller.isInterrupted() ? Failure.INTERRUPTED : lateness(call));
    }
    waiters.remove(call);
    stopDriving();
  }

  private synchronized void recycle(Call call) {
    if (!call.inFlight) {
      spare.push(call);
    }
  }

  synchronized boolean hasWork() {
    return inFlight + queue.size() > 0;
  }

  /** Makes this thread the driver, if there is work and no other. */
  synchronized boolean tryDrive(@Nullable Call own) {
    if (driver != null || !hasWork()) {
      return false;
    }
    driver = Thread.currentThread();
    driversCall = own;
    return true;
  }

  synchronized void stopDriving() {
    if (driver == Thread.currentThread()) {
      driver = null;
    }
    findDriver();
  }

  private void findDriver() {
    if (driver == null && hasWork()) {
      if (waiters.isEmpty()) {
        helper.summon();
      } else {
        LockSupport.unpark(waiters.element().waiter);
      }
    }
  }

  private void wakeDriver() {
    if (driver != null && driver != Thread.currentThread()) {
      LockSupport.unpark(driver);
      Wire wire = connection.wire();
      if (wire != null) {
        wire.wakeUp();
      }
    }
  }

  /** Does the driver's next piece of work, waiting at most until something is due. */
  void step() {
    long mayWait = expireQueued();
    Wire wire = connection.wire();
    if (wire == null) {
      if (!exchange.abort(Failure.CLOSED)) {
        LockSupport.parkNanos(this, mayWait);
      }
      return;
    }
    try {
      exchange.step(wire, mayWait);
    } catch (IOException | RuntimeException e) {
      IOException cause = e instanceof IOException io ? io : new IOException(e.toString(), e);
      exchange.abort(
          Thread.currentThread().isInterrupted()
              ? new Failure(Failure.Kind.LINK, "a thread was interrupted while sending", cause)
              : exchange.explain(cause));
      connection.lost(wire, cause, exchange.hasSent());
    }
  }

  /** Returns how long the driver may wait, which is not at all once a call has been settled. */
  private synchronized long expireQueued() {
    long now = System.nanoTime();
    long left = queue.nanosToDeadline(now);
    if (left <= 0) {
      queue.removeExpired(now).forEach(call -> settle(call, lateness(call)));
    }
    return hasWork() ? left : 0;
  }

  private Failure lateness(Call call) {
    if (call.inFlight) {
      return Failure.timeout("no reply came within " + Failure.millis(call.timeout));
    }
    String obstacle = connection.wire() == null ? "the link to open" : "its turn on the link";
    return call.problem != null
        ? call.problem
        : Failure.timeout("the call waited " + Failure.millis(call.timeout) + " for " + obstacle);
  }

  synchronized long nanosUntilDue(boolean maySend, IntPredicate isReady, long now) {
    boolean driverIsDone = driversCall == null ? helper.hasDeliveries() : driversCall.settled;
    return driverIsDone || !hasWork() || (maySend && queue.first(isReady) != null)
        ? 0
        : queue.nanosToDeadline(now);
  }

  synchronized @Nullable Call peek(IntPredicate isReady) {
    return queue.first(isReady);
  }

  /**
   * Moves the next call from the queue into flight. One that is cancelled is never sent; nor is one
   * with too little time left for its reply, or under overload no call would ever get one.
   */
  synchronized @Nullable Call take(IntPredicate isReady, long now, long roundTrip) {
    for (Call call = queue.first(isReady); call != null; call = queue.first(isReady)) {
      queue.remove(call);
      if (call.deadline - now <= Math.min(2 * roundTrip, call.timeout / 4)) {
        settle(call, lateness(call));
      } else if (!call.isCancelled()) {
        call.inFlight = true;
        call.problem = null;
        call.attempts++;
        inFlight++;
        return call;
      }
    }
    return null;
  }

  /** Ends an attempt: with its reply kept in the call, or with a failure that may be retried. */
  synchronized void land(Call call, @Nullable Failure failure) {
    call.inFlight = false;
    inFlight--;
    if (failure != null
        && !closed
        && !call.settled
        && call.attempts <= settings.retriesOf(call.request)) {
      call.problem = failure;
      queue.add(call, true);
    } else {
      settle(call, failure != null && closed ? Failure.CLOSED : failure);
    }
  }

  /** Gives the caller its result, unless it has one. The call may stay in flight. */
  synchronized void settle(Call call, @Nullable Failure failure) {
    if (!call.settled) {
      call.failure = failure;
      call.settled = true;
      if (call.delivery != null) {
        helper.deliver(call.delivery);
      } else if (call.waiter != Thread.currentThread()) {
        LockSupport.unpark(call.waiter);
      }
    }
  }

  /** Hears that the link has opened, or why it will not. */
  synchronized void linkChanged(@Nullable Failure failure) {
    if (failure != null) {
      queue.removeAll().forEach(call -> settle(call, failure));
    }
    wakeDriver();
  }

  /** Hears that a wire has ended. With calls under way, the driver finds that out by itself. */
  synchronized void wireEnded(Wire wire, IOException cause) {
    if (!hasWork()) {
      connection.lost(wire, cause, false);
    }
  }

  synchronized void close() {
    closed = true;
    helper.outliveTimer();
    linkChanged(Failure.CLOSED);
  }
}
