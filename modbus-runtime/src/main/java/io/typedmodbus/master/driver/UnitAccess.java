package io.typedmodbus.master.driver;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.master.core.Target;
import io.typedmodbus.pdu.Request;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What proxies, polls and gateways need of a unit beyond its API, which thus need not export it.
 */
public record UnitAccess(Sender sender, Target target, Function<Target, Object> unitOf) {
  private static volatile @Nullable Function<Object, UnitAccess> finder;

  /** The unit's class calls this as it is loaded. */
  public static void findWith(Function<Object, UnitAccess> ofUnit) {
    finder = ofUnit;
  }

  public static UnitAccess of(Object modbusUnit) {
    return requireNonNull(finder).apply(modbusUnit);
  }

  /** Returns the same unit, for a model whose numbering counts from 1. */
  public Object countingFromOne() {
    return unitOf.apply(target.countingFromOne());
  }

  /** Sends a poll's request: behind other calls, with a time-out that begins at its turn. */
  public <R> CompletableFuture<R> poll(Request<R> request) {
    return sender.sendAsync(target.with(Target.Priority.POLL), request, 0).future;
  }

  /** Sends a request on that has already waited for a while. */
  public <R> FutureCall<R> forward(Request<R> request, long waitedNanos) {
    return sender.sendAsync(target, request, waitedNanos);
  }
}
