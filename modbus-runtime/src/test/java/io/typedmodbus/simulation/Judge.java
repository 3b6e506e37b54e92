package io.typedmodbus.simulation;

import io.typedmodbus.DeviceException;
import io.typedmodbus.ModbusException;
import java.io.IOException;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;

/** Checks how the calls of one master end. Each method returns whether the call had its answer. */
final class Judge {
  private final World world;
  private final Writes writes;

  Judge(World world, Writes writes) {
    this.world = world;
    this.writes = writes;
  }

  boolean isRight(Device device, int address, int[] values, Writes.Reader reader) {
    return Device.isStored(address)
        ? IntStream.range(0, values.length)
            .allMatch(i -> writes.isFresh(device, address + i, values[i], reader))
        : device.isRight(address, values[0]);
  }

  boolean read(Device device, int address, int[] values, Throwable failure, Writes.Reader reader) {
    if (failure instanceof DeviceException refusal && refusal.code() == 2) {
      return judge(
          address >= Device.UNMAPPED, device, reader.began(), "a read got another's exception");
    }
    return failure == null
        ? judge(
            isRight(device, address, values, reader),
            device,
            reader.began(),
            "a read of " + address + " got another's value, or one from before a write")
        : failed(failure);
  }

  boolean confirmed(Writes.Write write) {
    write.told = true;
    write.confirmed = true;
    String complaint = "write " + write.number + " was confirmed unseen";
    if (write.device == null) {
      world.check(write.sent > 0, () -> complaint);
      return true;
    }
    return judge(write.carriedOut > 0, write.device, write.madeAt, complaint);
  }

  /** Hears that a write has failed, and whether its caller was told that it had no effect. */
  void unconfirmed(Writes.Write write, boolean noEffect) {
    write.told = true;
    write.toldOfNoEffect = noEffect;
    world.check(
        !noEffect || write.carriedOut == 0 || writes.mayBeMisled(write),
        () -> "write " + write.number + " was carried out, but its caller was told otherwise");
  }

  boolean write(Writes.Write write, Throwable failure) {
    if (failure == null) {
      return confirmed(write);
    }
    unconfirmed(write, failure instanceof ModbusException known && !known.isOutcomeUnknown());
    return failed(failure);
  }

  private boolean judge(boolean right, Device device, long began, String complaint) {
    world.check(right || began <= device.excusedUntil, () -> complaint);
    world.tally.right += right ? 1 : 0;
    world.tally.undetectable += right ? 0 : 1;
    return right;
  }

  boolean failed(Throwable failure) {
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
