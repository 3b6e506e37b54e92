package io.typedmodbus.device.remote;

import io.typedmodbus.DeviceException;
import io.typedmodbus.ExceptionCode;
import io.typedmodbus.MalformedReplyException;
import io.typedmodbus.ModbusException;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Request;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sends the reads of a plan, as many at a time as the master allows. */
public final class Fetcher {
  // One block may go unanswered where another works; two in a row mean that the device is gone.
  private static final int MOST_SILENCES = 2;

  private final ModbusUnit unit;
  private final boolean allOrNothing;
  private final Function<Request<byte[]>, CompletableFuture<byte[]>> send;
  private final boolean blocks;
  private @Nullable ModbusException fatal;
  private int silences;

  /** Makes a fetcher that waits on the caller's thread, so that its futures are always complete. */
  public Fetcher(ModbusUnit unit, boolean allOrNothing) {
    this(unit, allOrNothing, unit::sendAsync, true);
  }

  /** Makes a fetcher that holds no thread. */
  public Fetcher(ModbusUnit unit, Function<Request<byte[]>, CompletableFuture<byte[]>> send) {
    this(unit, false, send, false);
  }

  private Fetcher(
      ModbusUnit unit,
      boolean allOrNothing,
      Function<Request<byte[]>, CompletableFuture<byte[]>> send,
      boolean blocks) {
    this.unit = unit;
    this.allOrNothing = allOrNothing;
    this.send = send;
    this.blocks = blocks;
  }

  /** Sends the reads from index {@code from} up to {@code to}, and fills the image with them. */
  CompletableFuture<Image> fetch(Image image, int from, int to) {
    return fetch(image, from, to, new ArrayDeque<>(1));
  }

  private CompletableFuture<Image> fetch(
      Image image, int from, int to, Queue<CompletableFuture<byte[]>> pending) {
    int window = unit.master().maxInFlight();
    for (int i = from; i < to; i++) {
      if (fatal != null) {
        image.fail(i, fatal);
        continue;
      }
      boolean direct = blocks && pending.isEmpty() && Math.min(window, to - i) == 1;
      while (!direct && pending.size() < Math.min(window, to - i)) {
        pending.add(send.apply(image.plan.reads[i + pending.size()].request()));
      }
      if (!blocks && !pending.element().isDone()) {
        int next = i;
        return pending
            .element()
            .handle((reply, failure) -> image)
            .thenCompose(same -> fetch(same, next, to, pending));
      }
      try {
        image.fill(i, direct ? unit.send(image.plan.reads[i].request()) : await(pending.remove()));
        silences = 0;
      } catch (ModbusException e) {
        image.fail(i, e);
        note(e);
      }
    }
    pending.forEach(future -> future.cancel(false));
    return CompletableFuture.completedFuture(image);
  }

  private void note(ModbusException failure) {
    silences = failure.isNoAnswer() ? silences + 1 : 0;
    boolean local =
        failure.isNoAnswer()
            || failure instanceof DeviceException
            || failure instanceof MalformedReplyException;
    if (!local || silences >= MOST_SILENCES || (allOrNothing && !isRefusal(failure))) {
      fatal = failure;
    }
  }

  /** Returns whether the device objected to the addresses or to their number. */
  static boolean isRefusal(@Nullable ModbusException failure) {
    return failure instanceof DeviceException refusal
        && (refusal.code() == ExceptionCode.ILLEGAL_DATA_ADDRESS
            || refusal.code() == ExceptionCode.ILLEGAL_DATA_VALUE);
  }

  static boolean isNoSuchAddress(@Nullable ModbusException failure) {
    return failure instanceof DeviceException refusal
        && refusal.code() == ExceptionCode.ILLEGAL_DATA_ADDRESS;
  }

  boolean isAllOrNothing() {
    return allOrNothing;
  }

  private byte[] await(CompletableFuture<byte[]> future) {

    try {
      return future.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof ModbusException failure
          ? failure
          : new ModbusException(unit + " could not be read: " + e.getCause(), false, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      future.cancel(false);
      throw new ModbusException("reading " + unit + " was interrupted", false, e);
    }
  }
}
