package io.typedmodbus.simulation;

import io.typedmodbus.slave.Refusal;
import io.typedmodbus.slave.RegisterSpan;
import io.typedmodbus.slave.SlaveBuilder;
import io.typedmodbus.slave.SlaveHandler;
import io.typedmodbus.slave.core.Job;
import io.typedmodbus.slave.core.Worker;
import java.util.ArrayList;
import java.util.List;

/** The handlers of a real slave, over an object that is locked now and then. */
final class Served {
  final List<Device> devices = new ArrayList<>();
  private final World world;
  private final Writes writes;
  private final Host host;
  private long lockedUntil;

  Served(World world, Host host, Writes writes, SlaveBuilder builder, int units) {
    this.host = host;
    this.world = world;
    this.writes = writes;
    for (int unit = 1; unit <= units; unit++) {
      devices.add(new Device(unit, Device.Values.OWN_ADDRESS, World.MS, false));
      builder.unit(unit, handler(devices.get(unit - 1)));
    }
  }

  private SlaveHandler handler(Device device) {
    return new SlaveHandler() {
      @Override
      public void readHoldingRegisters(RegisterSpan registers) {
        if (registers.address() >= Device.UNMAPPED) {
          throw Refusal.illegalAddress();
        }
        for (int i = 0; i < registers.count(); i++) {
          registers.set(i, device.valueOf(registers.address(), i));
        }
      }

      @Override
      public void writeHoldingRegisters(RegisterSpan registers) {
        writes.carriedOut(registers.get(0), device, registers.address(), registers.count());
      }
    };
  }

  /**
   * Locks the object at random times before {@code end}, and returns when the last lock is over.
   */
  long lockNowAndThen(long end, long longest) {
    for (int locks = 1 + world.random.nextInt(5); locks > 0; locks--) {
      world.at(
          world.between(0, end),
          () -> {
            world.tally.faults++;
            lockedUntil = Math.max(lockedUntil, world.now() + world.between(0, longest));
            world.trace(() -> "the object is locked until " + lockedUntil / World.MS);
          });
    }
    return end + longest;
  }

  /** Returns a worker whose handlers wait for the lock, and get it in any order, as threads do. */
  Worker waitingForLock(Worker worker) {
    return new HeldWorker(worker) {
      private boolean waited;

      @Override
      boolean holds(Job job, Runnable resume) {
        int number = new Frame(0, job.unit, job.pdu).serialNumber();
        if (!waited && number >= 0) {
          writes.beganAtSlave(number);
        }
        waited = world.now() < lockedUntil;
        if (waited) {
          host.after(lockedUntil - world.now() + world.between(0, 5 * World.MS), resume);
        }
        return waited;
      }
    };
  }
}
