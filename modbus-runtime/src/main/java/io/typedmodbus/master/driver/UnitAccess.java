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

  /** Takes the steps of a blocking call, and returns their result. */
  public <T> T block(boolean writes, Function<Conversation, CompletableFuture<T>> steps) {
    return Conversation.block(sender, target, writes, steps);
  }

  /**
   * Begins the steps of an async call. {@code finish} makes the result, and may run users' code.
   */
  public <T, R> CompletableFuture<R> begin(
      boolean writes, Function<Conversation, CompletableFuture<T>> steps, Function<T, R> finish) {
    return Conversation.begin(sender, target, writes, steps, finish);
  }

  /** Sends a proxy's async call that takes just one request. */
  public <R> CompletableFuture<R> sendAsync(Request<R> request) {
    return sender.sendAsync(target, request, true);
  }

  /**
   * Begins a poll's round: behind other calls, with time-outs that begin at each request's turn.
   */
  public Conversation poll() {
    return Conversation.ofPoll(sender, target);
  }

  /** Sends a request on that has already waited for a while. */
  public <R> Reply<R> forward(Request<R> request, long waitedNanos) {
    return sender.forward(target, request, waitedNanos);
  }
}
