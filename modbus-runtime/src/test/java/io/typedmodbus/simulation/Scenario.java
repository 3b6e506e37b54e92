package io.typedmodbus.simulation;

import static io.typedmodbus.simulation.World.MS;
import static io.typedmodbus.simulation.World.SECOND;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.gateway.ModbusGateway;
import io.typedmodbus.link.SerialSettings;
import io.typedmodbus.link.line.Medium;
import io.typedmodbus.link.wire.Route;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.master.SimulatedMasters;
import io.typedmodbus.poll.SimulatedPollers;
import io.typedmodbus.slave.SimulatedSlaves;
import io.typedmodbus.slave.SlaveBuilder;
import io.typedmodbus.slave.driver.Hub;
import io.typedmodbus.slave.driver.SessionDriver;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** The stories that a seed can tell. Each ends with a check of recovery. */
final class Scenario {
  private final World world;
  private final Writes writes;
  private final List<Caller> callers = new ArrayList<>();
  private final List<Watcher> watchers = new ArrayList<>();

  private boolean mayBeShifted;

  private Scenario(World world) {
    this.world = world;
    this.writes = new Writes(world);
  }

  static World play(long seed, boolean tracing) {
    Scenario scenario = new Scenario(new World(seed, tracing));
    switch (scenario.world.chose("story", (int) (seed % 10))) {
      case 0 -> scenario.deadUnit();
      case 1 -> scenario.outage();
      case 2 -> scenario.lockedTcpSlave();
      case 3 -> scenario.lockedSerialSlave();
      case 4 -> scenario.gateway();
      default -> scenario.faultyBus();
    }
    return scenario.world;
  }

  private Plant plant(boolean defaults, int units) {
    Plant plant = new Plant(world, writes, world.chose("defaults", defaults), units);
    writes.mostAttempts = plant.mostWriteAttempts;
    plant.bus.onRequest = this::noteSent;
    return plant;
  }

  private void noteSent(Frame request) {
    if (request.serialNumber() >= 0) {
      writes.sent(request.serialNumber());
    }
  }

  private Caller caller(
      int id, List<Device> devices, IntFunction<ModbusUnit> units, long longestPause) {
    Caller caller = new Caller(world, writes, id, devices, units);
    caller.longestPause = longestPause;
    callers.add(caller);
    caller.start();
    return caller;
  }

  private void watch(Plant plant, Device device, long period) {
    watchers.add(
        new Watcher(
            world, SimulatedPollers.open(world), plant.master.unit(device.unit), device, period));
  }

  /** Has everybody expect right answers from a time on, and checks that they get some. */
  private void recover(long faultsEnd, long bound, long timeout) {
    long recovered = faultsEnd + bound;
    long stop = recovered + 2 * timeout;
    for (Caller caller : callers) {
      caller.recoveredAt = recovered;
      caller.stopAt = Math.max(stop, recovered + 3 * caller.longestPause);
      stop = caller.stopAt;
      // A shift stays only while requests follow each other closely.
      caller.idleFrom = mayBeShifted ? Long.MAX_VALUE : faultsEnd + timeout;
    }
    watchers.forEach(watcher -> watcher.expectGoodFrom(faultsEnd, recovered));
    world.runUntil(stop + timeout + World.LATENESS);
    callers.forEach(Caller::checkAllHaveEnded);
    world.check(
        callers.isEmpty() || callers.stream().anyMatch(caller -> caller.rightAfterRecovery > 0),
        () -> "no call was made after the faults");
    world.check(
        watchers.stream().allMatch(watcher -> watcher.goodAgainAt != Long.MAX_VALUE),
        () -> "a poll never had a good value again");
  }

  /** Callers and polls share a master, under every kind of fault. */
  private void faultyBus() {
    Plant plant = plant(world.chance(0.25), world.oneOf(1, 1, 2, 3));
    // Other calls go ahead of polls, so they must leave those some time.
    boolean polled = world.chance(0.4);
    long pause = polled ? 12 * plant.transaction : world.oneOf(0L, 0L, 0L, plant.timeout);
    for (int count = world.oneOf(1, 1, 2, 3); count > 0; count--) {
      Caller caller = caller(0, plant.bus.devices, plant.master::unit, pause);
      caller.writeShare = world.oneOf(0.0, 0.25, 0.9);
      caller.cancelShare = world.oneOf(0.0, 0.05);
      caller.broadcastShare = world.oneOf(0.0, 0.05);
    }
    for (Device device : plant.bus.devices) {
      if (polled && world.chance(0.7)) {
        watch(plant, device, world.between(10, 30) * plant.transaction);
      }
    }
    long faultsEnd =
        plant.misbehaveUntil(
            Math.max(10 * plant.timeout, world.between(300, 2000) * plant.transaction));
    mayBeShifted = plant.isExcused();
    recover(faultsEnd, plant.recoveryBound(), plant.timeout);
  }

  /** With default settings, a dead unit costs two time-outs, and then a tenth of the bus. */
  private void deadUnit() {
    Plant plant = plant(true, world.oneOf(2, 3));
    Device dead = plant.bus.devices.get(0);
    boolean together = world.chance(0.3);
    double writeShare = world.oneOf(0.0, 0.25);
    for (Device device : together ? List.<Device>of() : plant.bus.devices) {
      if (world.chance(0.5)) {
        watch(plant, device, world.between(200, 1000) * MS);
      } else {
        caller(
                    0,
                    List.of(device),
                    plant.master::unit,
                    device.equals(dead)
                        ? world.oneOf(0L, 300 * MS)
                        : Math.max(300 * MS, 6 * plant.transaction))
                .writeShare =
            writeShare;
      }
    }
    if (together) {
      caller(0, plant.bus.devices, plant.master::unit, 100 * MS).writeShare = 0;
    }
    world.runUntil(world.between(0, 5 * SECOND));
    dead.dead = true;
    List<Long> asked = new ArrayList<>();
    long[] othersAsked = {0};
    plant.bus.onRequest =
        request -> {
          noteSent(request);
          if (request.unit() != dead.unit) {
            othersAsked[0]++;
          } else if (!together || othersAsked[0] > 0) {
            asked.add(world.now());
            othersAsked[0] = together ? 0 : othersAsked[0];
          }
        };
    world.runUntil(world.now() + 100 * SECOND);
    // Writes keep their order, so one to the dead unit can hold back the answer that would condemn
    // it.
    int known = 2;
    while (writeShare > 0
        && known < asked.size() - 1
        && asked.get(known) - asked.get(known - 1) < 10 * plant.timeout) {
      known++;
    }
    for (int i = known; i < asked.size(); i++) {
      long apart = asked.get(i) - asked.get(i - 1);
      world.check(
          apart >= 10 * plant.timeout,
          () -> "the dead unit held the bus again after " + apart / MS + " ms: " + asked);
    }
    world.check(asked.size() >= 3, () -> "the dead unit was given up for good");
    dead.dead = false;
    recover(world.now(), 13 * plant.timeout, plant.timeout);
  }

  /** With default settings, all units answer within two time-outs of the bus's return. */
  private void outage() {
    Plant plant = plant(true, world.oneOf(1, 2, 3, 4));
    plant.bus.devices.forEach(device -> watch(plant, device, world.between(200, 1000) * MS));
    Consumer<Boolean> down =
        world.chance(0.25)
            ? plant.bus::unplug
            : on -> plant.bus.devices.forEach(device -> device.dead = on);
    world.runUntil(world.between(0, 5 * SECOND));
    world.tally.faults++;
    down.accept(true);
    world.runUntil(world.now() + world.between(0, 40 * SECOND));
    down.accept(false);
    long back = world.now();
    world.trace(() -> "the bus is back");
    // On RTU each unit may first have to show that its reply is not a late one.
    long bound = 2 * plant.timeout + 700 * MS * plant.bus.devices.size();
    recover(back, bound, plant.timeout);
    for (Watcher watcher : watchers) {
      world.check(
          watcher.goodAgainAt <= back + bound,
          () -> "a unit took " + (watcher.goodAgainAt - back) / MS + " ms to answer again");
    }
  }

  /** Impatient masters ask a slave or gateway over TCP, and now and then reconnect. */
  private long connectClients(
      Hub hub, Framing framing, List<Device> devices, long least, long end) {
    Network network = new Network(world, writes, hub, framing);
    long longest = 0;
    for (int id = world.oneOf(1, 1, 2, 3); id > 0; id--) {
      long timeout = world.between(least, 4 * least);
      longest = Math.max(longest, timeout);
      int inFlight = framing == Framing.TCP ? world.oneOf(1, 1, 2) : 1;
      ModbusMaster master =
          SimulatedMasters.open(
              network
                  .master(id)
                  .timeout(world.chose("client", Duration.ofNanos(timeout)))
                  .maxInFlight(inFlight),
              world);
      for (int count = inFlight; count > 0; count--) {
        caller(id, devices, master::unit, least / 4).writeShare = world.oneOf(0.5, 1.0);
      }
    }
    for (int breaks = world.random.nextInt(20); breaks > 0; breaks--) {
      world.at(world.between(0, end), network::breakOne);
    }
    return longest;
  }

  private void lockedTcpSlave() {
    Framing framing = world.chose("framing", world.oneOf(Framing.TCP, Framing.TCP, Framing.RTU));
    SlaveBuilder builder =
        SimulatedSlaves.builder(new Route("slave", Medium.CONNECTION, null, null, null), framing);
    Served served = new Served(world, writes, builder, world.oneOf(1, 2));
    long timeout =
        connectClients(
            SimulatedSlaves.hub(builder, world, served::waitingForLock),
            framing,
            served.devices,
            150 * MS,
            10 * SECOND);
    long faultsEnd = served.lockNowAndThen(10 * SECOND, 4 * SECOND);
    world.runUntil(faultsEnd);
    recover(faultsEnd, 24 * timeout, timeout);
  }

  /** A real master and a real slave share a serial line, with a unit on it that does not exist. */
  private void lockedSerialSlave() {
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
          boolean inTurn =
              reply.unit() == asked.unit()
                  && (reply.pdu()[0] < 0
                      ? asked.word(1) >= Device.UNMAPPED
                      : reply.pdu()[0] == asked.pdu()[0]
                          && reply.word(reply.pdu()[0] == 3 ? 2 : 1) == asked.word(1));
          world.check(inTurn, () -> "a reply was sent after its turn had passed");
          world.after(bytes.length * character + 50_000, () -> near.arrive(bytes));
        };
    SlaveBuilder builder =
        SimulatedSlaves.builder(new Route("slave", Medium.SERIAL, null, serial, null), framing);
    Served served = new Served(world, writes, builder, world.oneOf(1, 2));
    new SessionDriver(
            SimulatedSlaves.hub(builder, world, served::waitingForLock),
            (wire, why) -> world.check(false, () -> "the slave gave its port up: " + why))
        .attach(far);
    long timeout = world.between(300, 1000) * MS;
    ModbusMaster master =
        SimulatedMasters.open(
            SimulatedMasters.builder(
                    new Route("line", Medium.SERIAL, null, serial, deadline -> near), framing)
                .timeout(world.chose("timeout", Duration.ofNanos(timeout))),
            world);
    caller(0, served.devices, master::unit, world.oneOf(0L, 100 * MS));
    Device absent = new Device(9, Device.Values.OWN_ADDRESS, MS, false);
    absent.dead = true;
    caller(0, List.of(absent), master::unit, 4 * timeout).stopAt = 10 * SECOND;
    Caller ofAbsent = callers.remove(1);
    long faultsEnd = served.lockNowAndThen(10 * SECOND, 4 * SECOND);
    world.runUntil(faultsEnd);
    recover(faultsEnd, 28 * timeout, timeout);
    ofAbsent.checkAllHaveEnded();
  }

  private void gateway() {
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
            SimulatedSlaves.hub(builder, world, worker -> worker),
            Framing.TCP,
            plant.bus.devices,
            16 * plant.transaction + 200 * MS,
            end);
    long faultsEnd = plant.misbehaveUntil(end);
    // A client judges the units too, and may begin to rest one just as the gateway's rest ends.
    recover(faultsEnd, plant.recoveryBound() + 30 * timeout, timeout);
  }
}
