package io.typedmodbus.simulation;

import static io.typedmodbus.simulation.World.MS;
import static io.typedmodbus.simulation.World.SECOND;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.SerialSettings;
import io.typedmodbus.link.line.Medium;
import io.typedmodbus.link.wire.Route;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.SimulatedMasters;
import io.typedmodbus.pdu.Requests;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;

/**
 * A unit holds some replies back. It then sends one of them for each request that it gets, and
 * drops that request. They come later than its replies usually do, so the master can tell that they
 * are not its own, and nothing excuses a wrong value.
 */
final class LateRepliesStory extends Scenario {
  private final Device device;
  private final End wire;
  private final Queue<byte[]> held = new ArrayDeque<>();
  private int toHold;

  LateRepliesStory(World world) {
    super(world);
    device = new Device(1, Device.Values.OWN_ADDRESS, world.between(5, 40) * MS, false);
    wire = new End(world, Medium.SERIAL, "bus");
    wire.onWrite = bytes -> hear(Frame.split(Framing.RTU, bytes).get(0));
  }

  void play() {
    Route route =
        new Route("bus", Medium.SERIAL, null, SerialSettings.parse("9600"), deadline -> wire);
    ModbusMaster master =
        SimulatedMasters.open(SimulatedMasters.builder(route, Framing.RTU), world.host);
    start(new InTurns(master, world.chose("writes between reads", world.chance(0.5))), 100 * MS);
    world.runUntil(SECOND);
    toHold = world.oneOf(1, 2, 3);
    world.tally.faults++;
    recover(world.now(), 30 * SECOND, 3 * SECOND);
  }

  private void hear(Frame request) {
    world.tally.requests++;
    noteSent(request);
    if (toHold == 0 && !held.isEmpty()) {
      byte[] late = held.remove();
      world.after(world.between(150 * MS, 400 * MS), () -> wire.arrive(late));
      return;
    }
    if (request.serialNumber() >= 0) {
      writes.carriedOut(request.serialNumber(), device, request.word(1), 1);
    }
    byte[] reply = device.answer(request).encode(Framing.RTU);
    if (toHold > 0) {
      toHold--;
      held.add(reply);
    } else {
      world.after(device.latency, () -> wire.arrive(reply));
    }
  }

  /** Reads one address after another, or else writes and reads one register in turn. */
  private final class InTurns extends Caller {
    private final boolean writesToo;
    private int calls;

    InTurns(ModbusMaster master, boolean writesToo) {
      super(LateRepliesStory.this.world, LateRepliesStory.this.writes, 0, List.of(device), master);
      this.writesToo = writesToo;
    }

    @Override
    void call(Device asked) {
      if (++calls % 2 == 0 && writesToo) {
        Writes.Write write = writes.begin(0, asked);
        follow(
            () -> "write " + write.number,
            asked,
            1,
            () ->
                master.unit(1).sendAsync(Requests.writeSingleRegister(Device.STORE, write.number)),
            (result, failure) -> judge.write(write, failure));
        return;
      }
      int address = writesToo ? Device.STORE : calls;
      Writes.Reader reader = writes.beginRead(0);
      follow(
          () -> "the read of " + address,
          asked,
          1,
          () -> master.unit(1).sendAsync(Requests.readHoldingRegisters(address, 1)),
          (values, failure) -> judge.read(asked, address, values, failure, reader));
    }
  }
}
