package io.typedmodbus.simulation;

import static io.typedmodbus.simulation.World.MS;
import static io.typedmodbus.simulation.World.SECOND;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.gateway.ModbusGateway;
import io.typedmodbus.link.SerialSettings;
import io.typedmodbus.link.line.Medium;
import io.typedmodbus.link.wire.Route;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.SimulatedMasters;
import io.typedmodbus.slave.SimulatedSlaves;
import io.typedmodbus.slave.SlaveBuilder;
import io.typedmodbus.slave.driver.Hub;
import io.typedmodbus.slave.driver.SessionDriver;
import java.time.Duration;
import java.util.List;

/** The stories of a real slave or gateway, which real masters ask. */
final class SlaveStories extends Scenario {
  private final Host slaveHost;

  SlaveStories(World world) {
    super(world);
    slaveHost = new Host(world);
  }

  /** Impatient masters ask a slave or gateway over TCP, and now and then reconnect. */
  private long connectClients(
      Host host, Hub hub, Framing framing, List<Device> devices, long least, long end) {
    Network network = new Network(world, writes, host, hub, framing);
    long longest = 0;
    for (int id = world.oneOf(1, 1, 2, 3); id > 0; id--) {
      long timeout = world.between(least, 4 * least);
      longest = Math.max(longest, timeout);
      int inFlight = framing == Framing.TCP ? world.oneOf(1, 1, 2, 4) : 1;
      ModbusMaster master =
          SimulatedMasters.open(
              network
                  .master(id)
                  .timeout(world.chose("client", Duration.ofNanos(timeout)))
                  .maxInFlight(inFlight)
                  .restAtMost(Duration.ofNanos(10 * timeout)),
              world.host);
      for (int count = inFlight; count > 0; count--) {
        caller(id, devices, master, least / 4).writeShare = world.oneOf(0.5, 1.0);
      }
    }
    for (int breaks = world.random.nextInt(20); breaks > 0; breaks--) {
      world.at(world.between(0, end), network::breakOne);
    }
    return longest;
  }

  /**
   * Pauses the slave's process in some runs, and returns when the last pause is over at the latest.
   */
  private long pauseNowAndThen(long end, long longest) {
    if (!world.chose("pauses", world.chance(0.4))) {
      return end;
    }
    // A slave cannot tell how long requests have waited in a pause that it has not noticed.
    boolean noticed = world.chance(0.7);
    writes.slaveLateness += noticed ? 0 : Host.NOTICED_PAUSE;
    for (int pauses = world.oneOf(1, 3, 6); pauses > 0; pauses--) {
      long length =
          noticed
              ? world.between(Host.NOTICED_PAUSE, longest)
              : world.between(0, Host.NOTICED_PAUSE);
      world.at(world.between(0, end), () -> slaveHost.pause(length));
    }
    return end + longest;
  }

  void lockedTcpSlave() {
    Framing framing = world.chose("framing", world.oneOf(Framing.TCP, Framing.TCP, Framing.RTU));
    SlaveBuilder builder =
        SimulatedSlaves.builder(new Route("slave", Medium.CONNECTION, null, null, null), framing);
    Served served = new Served(world, slaveHost, writes, builder, world.oneOf(1, 2));
    long timeout =
        connectClients(
            slaveHost,
            SimulatedSlaves.hub(builder, slaveHost, served::waitingForLock),
            framing,
            served.devices,
            150 * MS,
            10 * SECOND);
    long faultsEnd =
        Math.max(
            served.lockNowAndThen(10 * SECOND, 4 * SECOND),
            pauseNowAndThen(10 * SECOND, 4 * SECOND));
    world.runUntil(faultsEnd);
    recover(faultsEnd, 24 * timeout, timeout);
  }

  /** A real master and a real slave share a serial line, with a unit on it that does not exist. */
  void lockedSerialSlave() {
    Framing framing = world.chose("framing", world.oneOf(Framing.RTU, Framing.ASCII));
    SerialSettings serial =
        SerialSettings.parse(world.chose("baud", world.oneOf("9600", "115200")));
    End near = new End(world, Medium.SERIAL, "master");
    End far = new End(world, Medium.SERIAL, "slave");
    Frame[] lastHeard = new Frame[1];
    long character = world.chance(0.5) ? serial.characterTime().toNanos() : 0;
    near.onWrite =
        bytes -> {
          Frame request = Frame.split(framing, bytes).get(0);
          world.tally.requests++;
          noteSent(request);
          world.after(
              bytes.length * character + 50_000,
              () -> {
                if (lastHeard[0] != null && lastHeard[0].serialNumber() >= 0) {
                  writes.of(lastHeard[0].serialNumber()).desertedAt = world.now();
                }
                lastHeard[0] = request;
                far.arrive(bytes);
              });
        };
    far.onWrite =
        bytes -> {
          Frame reply = Frame.split(framing, bytes).get(0);
          Frame asked = lastHeard[0];
          boolean inTurn = answers(reply, asked);
          world.check(inTurn, () -> "a reply was sent after its turn had passed");
          world.after(bytes.length * character + 50_000, () -> near.arrive(bytes));
        };
    SlaveBuilder builder =
        SimulatedSlaves.builder(new Route("slave", Medium.SERIAL, null, serial, null), framing);
    Served served = new Served(world, world.host, writes, builder, world.oneOf(1, 2));
    writes.doubtfulOnesMayBeLate = true;
    new SessionDriver(
            SimulatedSlaves.hub(builder, world.host, served::waitingForLock),
            (wire, why) -> world.check(false, () -> "the slave gave its port up: " + why))
        .attach(far);
    long timeout = world.between(300, 1000) * MS;
    ModbusMaster master =
        SimulatedMasters.open(
            SimulatedMasters.builder(
                    new Route("line", Medium.SERIAL, null, serial, deadline -> near), framing)
                .timeout(world.chose("timeout", Duration.ofNanos(timeout))),
            world.host);
    caller(0, served.devices, master, world.oneOf(0L, 100 * MS));
    Device absent = new Device(9, Device.Values.OWN_ADDRESS, MS, false);
    absent.dead = true;
    caller(0, List.of(absent), master, 4 * timeout).stopAt = 10 * SECOND;
    Caller ofAbsent = callers.remove(1);
    long faultsEnd = served.lockNowAndThen(10 * SECOND, 4 * SECOND);
    world.runUntil(faultsEnd);
    recover(faultsEnd, 28 * timeout, timeout);
    ofAbsent.checkAllHaveEnded();
  }

  private static boolean answers(Frame reply, Frame request) {
    int function = reply.pdu()[0];
    if (reply.unit() != request.unit() || (function & 0x7F) != request.pdu()[0]) {
      return false;
    }
    if (function < 0) {
      return request.word(1) >= Device.UNMAPPED;
    }
    if (function == 3 && Device.isStored(request.word(1))) {
      return reply.pdu()[1] == 2 * request.count();
    }
    return reply.word(function == 3 ? 2 : 1) == request.word(1);
  }

  void gateway() {
    Plant plant = plant(world.chance(0.4), world.oneOf(1, 2, 3));
    plant.bus.onRequest =
        request -> {
          if (request.serialNumber() >= 0) {
            writes.beganAtSlave(request.serialNumber());
          }
        };
    SlaveBuilder builder =
        SimulatedSlaves.builder(
            new Route("gateway", Medium.CONNECTION, null, null, null), Framing.TCP);
    plant.bus.devices.forEach(
        device -> ModbusGateway.on(builder).forward(plant.master, device.unit));
    long end = world.between(5, 20) * plant.timeout;
    long timeout =
        connectClients(
            world.host,
            SimulatedSlaves.hub(builder, world.host, worker -> worker),
            Framing.TCP,
            plant.bus.devices,
            16 * plant.transaction + 200 * MS,
            end);
    long faultsEnd = plant.misbehaveUntil(end);
    // A client judges the units too, and may begin to rest one just as the gateway's rest ends.
    recover(faultsEnd, plant.recoveryBound() + 30 * timeout, timeout);
  }
}
