package io.typedmodbus.simulation;

import static io.typedmodbus.simulation.World.MS;
import static io.typedmodbus.simulation.World.SECOND;

import java.util.List;
import java.util.function.Consumer;

/** The stories of a master on a bus of simulated devices. */
final class BusStories extends Scenario {
  BusStories(World world) {
    super(world);
  }

  /** Callers and polls share a master, under every kind of fault. */
  void faultyBus() {
    Plant plant = plant(world.chance(0.25), world.oneOf(1, 1, 2, 3));
    // Other calls go ahead of polls, so they must leave those some time.
    boolean polled = world.chance(0.4);
    long pause = polled ? 12 * plant.transaction : world.oneOf(0L, 0L, 0L, plant.timeout);
    double urgentShare = world.oneOf(0.0, 0.0, 0.2);
    for (int count = world.oneOf(1, 1, 2, 3); count > 0; count--) {
      UnitCaller caller = caller(0, plant.bus.devices, plant.master, pause);
      caller.writeShare = world.oneOf(0.0, 0.25, 0.9);
      caller.urgentShare = urgentShare;
      caller.ordersAcrossUnits = urgentShare == 0 && !plant.rests();
      caller.cancelShare = world.oneOf(0.0, 0.05);
      caller.broadcastShare = world.oneOf(0.0, 0.05);
    }
    for (Device device : plant.bus.devices) {
      if (polled && world.chance(0.7)) {
        watch(plant, device, world.between(10, 30) * plant.transaction);
      }
    }
    misbehaveAndRecover(plant);
  }

  private void misbehaveAndRecover(Plant plant) {
    long faultsEnd =
        plant.misbehaveUntil(
            Math.max(10 * plant.timeout, world.between(300, 2000) * plant.transaction));
    // A shift stays only while requests follow each other closely.
    callersMayIdle = !plant.isExcused();
    recover(faultsEnd, plant.recoveryBound(), plant.timeout);
  }

  /** Blocking calls, async calls and polls share proxies, under every kind of fault. */
  void proxies() {
    Plant plant = plant(world.chance(0.25), world.oneOf(1, 1, 2));
    ProxyCaller caller = new ProxyCaller(world, writes, 0, plant.bus.devices, plant.master);
    caller.writeShare = world.oneOf(0.3, 0.6);
    caller.cancelShare = world.oneOf(0.0, 0.05);
    caller.urgentShare = world.oneOf(0.0, 0.2);
    start(caller, 30 * plant.transaction);
    if (world.chance(0.5)) {
      UnitCaller other = caller(0, plant.bus.devices, plant.master, 12 * plant.transaction);
      other.broadcastShare = 0.1;
      other.urgentShare = caller.urgentShare;
    }
    for (Device device : plant.bus.devices) {
      watch(caller.proxyOf(device, false), device, world.between(15, 30) * plant.transaction);
    }
    misbehaveAndRecover(plant);
  }

  /** With default settings, reads of a dead unit take at most a fifth of the bus. */
  void deadUnit() {
    Plant plant = plant(true, world.oneOf(2, 3));
    Device dead = plant.bus.devices.get(0);
    boolean together = world.chance(0.3);
    double writeShare = world.oneOf(0.0, 0.25);
    for (Device device : together ? List.<Device>of() : plant.bus.devices) {
      if (world.chance(0.5)) {
        watch(plant, device, world.between(200, 1000) * MS);
      } else {
        long pause =
            device.equals(dead)
                ? world.oneOf(0L, 300 * MS)
                : Math.max(300 * MS, 6 * plant.transaction);
        caller(0, List.of(device), plant.master, pause).writeShare = writeShare;
      }
    }
    if (together) {
      caller(0, plant.bus.devices, plant.master, 100 * MS).writeShare = 0;
    }
    world.runUntil(world.between(0, 5 * SECOND));
    dead.dead = true;
    world.runUntil(world.now() + 60 * SECOND);
    long asked = dead.requestsSent;
    long held = timeHeldByReadsOf(dead, plant, 60 * SECOND);
    world.check(held <= 12 * SECOND, () -> "the dead unit held the bus for " + held / MS + " ms");
    world.check(dead.requestsSent > asked, () -> "the dead unit was given up for good");
    dead.dead = false;
    // Only a call can be a probe, so the bound is for callers who go on asking.
    callersMayIdle = false;
    recover(world.now(), 4 * plant.timeout, plant.timeout);
  }

  /** Keeps the bus busy for a time, so that each request holds it until the next one. */
  private long timeHeldByReadsOf(Device device, Plant plant, long nanos) {
    long end = world.now() + nanos;
    List<Device> others = plant.bus.devices.subList(1, 2);
    Caller busy = caller(0, others, plant.master, 0);
    busy.writeShare = 0;
    busy.stopAt = end;
    callers.remove(busy);
    long[] held = {0, -1};
    plant.bus.onRequest =
        request -> {
          noteSent(request);
          held[0] += held[1] < 0 ? 0 : world.now() - held[1];
          held[1] = request.unit() == device.unit && request.serialNumber() < 0 ? world.now() : -1;
        };
    world.runUntil(end);
    return held[0];
  }

  /** With default settings, all units answer within two time-outs of the bus's return. */
  void outage() {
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
}
