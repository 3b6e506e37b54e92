package io.typedmodbus.master.driver;

import io.typedmodbus.master.core.Target;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.internal.Functions;
import io.typedmodbus.pdu.internal.PduLengths;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Checks requests, and makes calls of them on one master. */
public final class Sender {
  private final MasterDriver driver;
  private final PduLengths lengths;
  private final String endpoint;
  private final AtomicReference<@Nullable BlockingCall> spare = new AtomicReference<>();

  public Sender(MasterDriver driver, PduLengths lengths, String endpoint) {
    this.driver = driver;
    this.lengths = lengths;
    this.endpoint = endpoint;
  }

  public <R> R send(Target target, Request<R> request) {
    BlockingCall call = run(target, request);
    R result = call.result(request, endpoint);
    keep(call);
    return result;
  }

  /** Reads a number without boxing it. */
  public long read(Target target, Request<?> request, ToLongFunction<byte[]> decoder) {
    BlockingCall call = run(target, request);
    long result = call.result(decoder, endpoint);
    keep(call);
    return result;
  }

  private BlockingCall run(Target target, Request<?> request) {
    check(target, request);
    BlockingCall call = spare.getAndSet(null);
    call = call == null ? new BlockingCall() : call;
    long now = driver.now();
    call.prepare(target, request, now);
    call.run(driver, now);
    call.reusable = driver.release(call);
    driver.catchUp();
    return call;
  }

  private void keep(BlockingCall call) {
    if (call.reusable) {
      spare.setRelease(call);
    }
  }

  /** Sends without waiting; the time already {@code waited} counts against the time-out. */
  public <R> FutureCall<R> sendAsync(Target target, Request<R> request, long waited) {
    check(target, request);
    FutureCall<R> call = new FutureCall<>(driver, request, endpoint);
    call.prepare(target, request, driver.now() - waited);
    driver.submit(call);
    return call;
  }

  private void check(Target target, Request<?> request) {
    if (request.length() > lengths.limit(request.function())) {
      throw new IllegalArgumentException(
          request
              + " has "
              + request.length()
              + " bytes, more than this master allows it; declare it with vendorFunction on the"
              + " builder");
    }
    if (target.broadcast()
        && (!request.isWrite() || request.function() == Functions.READ_WRITE_MULTIPLE_REGISTERS)) {
      throw new IllegalArgumentException(
          (request.subject().isEmpty() ? "" : request.subject() + ": ")
              + "cannot "
              + request
              + " by broadcast, which no device answers; use a unit id from 1");
    }
  }
}
