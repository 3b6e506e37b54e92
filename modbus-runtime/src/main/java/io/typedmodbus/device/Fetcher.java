package io.typedmodbus.device;

import io.typedmodbus.DeviceException;
import io.typedmodbus.ExceptionCode;
import io.typedmodbus.MalformedReplyException;
import io.typedmodbus.ModbusException;
import io.typedmodbus.master.ModbusUnit;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Sends the reads of a plan, as many at a time as the master allows. */
final class Fetcher {
  // One block may go unanswered where another works; two in a row mean that the device is gone.
  private static final int MOST_SILENCES = 2;

  private final ModbusUnit unit;
  private final boolean allOrNothing;
  private @Nullable ModbusException fatal;
  private int silences;

  Fetcher(ModbusUnit unit, boolean allOrNothing) {
    this.unit = unit;
    this.allOrNothing = allOrNothing;
  }

  /** Sends the reads from index {@code from} up to {@code to}, and waits for all of them. */
  void fetch(Image image, int from, int to) {
    int window = Math.min(unit.master().maxInFlight(), to - from);
    Queue<CompletableFuture<byte[]>> pending = new ArrayDeque<>(window);
    int sent = from;
    for (int i = from; i < to; i++) {
      if (fatal != null) {
        image.fail(i, fatal);
        continue;
      }
      for (; window > 1 && sent < Math.min(to, i + window); sent++) {
        pending.add(unit.sendAsync(image.plan.reads[sent].request()));
      }
      try {
        image.fill(
            i, window > 1 ? await(pending.remove()) : unit.send(image.plan.reads[i].request()));
        silences = 0;
      } catch (ModbusException e) {
        image.fail(i, e);
        note(e);
      }
    }
    pending.forEach(future -> future.cancel(false));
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
