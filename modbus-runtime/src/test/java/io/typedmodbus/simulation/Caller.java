package io.typedmodbus.simulation;

import io.typedmodbus.DeviceException;
import io.typedmodbus.ModbusException;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.Requests;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Makes one call after another, and checks how each ends. */
final class Caller {
  /** Units that must answer rightly, from a time on. */
  long recoveredAt = Long.MAX_VALUE;

  /** From then until it must have recovered, it calls less often, to save time. */
  long idleFrom = Long.MAX_VALUE;

  long stopAt = Long.MAX_VALUE;
  long longestPause;
  double writeShare = 0.25;
  double cancelShare;
  double broadcastShare;
  int rightAfterRecovery;

  private final World world;
  private final Writes writes;
  private final int id;
  private final List<Device> devices;
  private final IntFunction<ModbusUnit> units;
  private final int mostRegisters;
  private final int addresses;
  private final double refusedShare;
  private int open;

  /** {@code id} is the same for callers whose writes share one order. */
  Caller(World world, Writes writes, int id, List<Device> devices, IntFunction<ModbusUnit> units) {
    this.world = world;
    this.writes = writes;
    this.id = id;
    this.devices = devices;
    this.units = units;
    // Requests that look alike are the hard case.
    this.mostRegisters = world.oneOf(1, 2, 2, 4);
    this.refusedShare = world.oneOf(0.0, 0.0, 0.02);
    this.addresses = world.oneOf(1, 3, 50_000, 50_000);
  }

  void start() {
    world.after(world.between(0, longestPause), this::call);
  }

  void checkAllHaveEnded() {
    world.check(open == 0, () -> "a call never ended");
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the callback takes every outcome
  private void call() {
    if (world.now() >= stopAt) {
      return;
    }
    Device device = devices.get(world.random.nextInt(devices.size()));
    Writes.Write write = world.chance(writeShare) && writes.hasRoom() ? writes.begin(id) : null;
    boolean broadcast = write != null && world.chance(broadcastShare);
    ModbusUnit unit =
        broadcast ? units.apply(device.unit).master().broadcast() : units.apply(device.unit);
    int address =
        write != null
            ? world.random.nextInt(2)
            : world.chance(refusedShare) ? Device.UNMAPPED : world.random.nextInt(addresses);
    Request<?> request;
    if (write == null) {
      request =
          Requests.readHoldingRegisters(
              address, (int) world.between(Math.min(2, mostRegisters), mostRegisters));
    } else {
      request =
          world.chance(0.5)
              ? Requests.writeSingleRegister(address, write.number)
              : Requests.writeMultipleRegisters(address, write.number);
    }
    long began = world.now();
    Supplier<String> name =
        () ->
            "the call to "
                + request
                + (write == null ? "" : " (write " + write.number + ")")
                + " of unit "
                + unit.id();
    world.trace(() -> name.get() + " begins");
    world.tally.calls++;
    open++;
    CompletableFuture<?> future = unit.sendAsync(request);
    if (began < recoveredAt && world.chance(cancelShare)) {
      world.after(world.between(0, 4 * device.usualLatency), () -> future.cancel(false));
    }
    future.whenComplete(
        (result, failure) -> {
          open--;
          world.trace(
              () ->
                  name.get()
                      + " ends with "
                      + (failure != null
                          ? failure
                          : result instanceof int[] read ? Arrays.toString(read) : result));
          world.check(
              world.now() <= began + unit.timeout().toNanos() + World.LATENESS,
              () -> name.get() + " outlived its deadline");
          boolean right =
              write != null
                  ? judgeWrite(write, broadcast, device, failure)
                  : judgeRead(address, device, result, failure);
          if (began >= recoveredAt && !device.dead) {
            world.check(right, () -> name.get() + " has not recovered: " + failure);
            rightAfterRecovery++;
          }
          // A refused call costs no time, and no real caller would spin on that.
          long rest =
              world.now() - began < World.MS && failure != null ? unit.timeout().toNanos() / 20 : 0;
          boolean idles =
              world.now() > idleFrom && world.now() < recoveredAt - unit.timeout().toNanos();
          world.after(
              (idles ? unit.timeout().toNanos() / 2 : rest) + world.between(0, longestPause),
              this::call);
        });
  }

  private boolean judgeRead(int address, Device device, Object result, Throwable failure) {
    if (failure instanceof DeviceException refusal && refusal.code() == 2) {
      return judge(address >= Device.UNMAPPED, device, "a read got another's exception");
    }
    return failure == null
        ? judge(device.isRight(address, ((int[]) result)[0]), device, "a read got another's value")
        : failed(failure);
  }

  private boolean judgeWrite(
      Writes.Write write, boolean broadcast, Device device, Throwable failure) {
    write.told = true;
    if (failure == null) {
      return judge(
          broadcast ? write.sent > 0 : write.carriedOut > 0,
          device,
          "write " + write.number + " was confirmed unseen");
    }
    write.toldOfNoEffect = failure instanceof ModbusException known && !known.isOutcomeUnknown();
    world.check(
        !write.toldOfNoEffect || write.carriedOut == 0 || writes.refusalsMayMislead,
        () -> "write " + write.number + " was carried out, but its caller was told " + failure);
    return failed(failure);
  }

  private boolean judge(boolean right, Device device, String complaint) {
    world.check(right || device.excusedAt != Long.MIN_VALUE, () -> complaint);
    world.tally.right += right ? 1 : 0;
    world.tally.undetectable += right ? 0 : 1;
    return right;
  }

  private boolean failed(Throwable failure) {
    boolean expected =
        failure instanceof CancellationException
            || (failure instanceof ModbusException
                && (failure.getCause() == null
                    || failure.getCause() instanceof IOException
                    || failure.getCause() instanceof ModbusException));
    world.check(
        expected, () -> "a call failed with " + failure + ", caused by " + failure.getCause());
    world.tally.failed++;
    return false;
  }
}
