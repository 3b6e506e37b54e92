package io.typedmodbus.simulation;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.line.Medium;
import io.typedmodbus.link.wire.Route;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.SimulatedMasters;
import io.typedmodbus.slave.driver.Hub;
import io.typedmodbus.slave.driver.SessionDriver;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** TCP connections from real masters to one real slave or gateway. */
final class Network {
  // A slave lets a request this young go on, since a master may close its half along with it.
  private static final long HALF_CLOSE = 100 * World.MS;

  private final World world;
  private final Writes writes;
  private final Host host;
  private final Hub hub;
  private final Framing framing;
  private final List<End> masterEnds = new ArrayList<>();

  Network(World world, Writes writes, Host host, Hub hub, Framing framing) {
    this.host = host;
    writes.doubtfulOnesMayBeLate = true;
    this.world = world;
    this.writes = writes;
    this.hub = hub;
    this.framing = framing;
  }

  MasterBuilder master(int id) {
    long delay = world.between(50_000, 5 * World.MS);
    return SimulatedMasters.builder(
        new Route("slave", Medium.CONNECTION, null, null, deadline -> connect(id, delay)), framing);
  }

  /** Has a master give its connection up, as many do after a time-out, or lose it unawares. */
  void breakOne() {
    if (!masterEnds.isEmpty()) {
      world.tally.faults++;
      End end = masterEnds.get(world.random.nextInt(masterEnds.size()));
      if (world.chance(0.2)) {
        world.trace(() -> end.peer().name() + " is half open");
        end.halfOpen = true;
      } else {
        end.end(new IOException("reset"));
      }
    }
  }

  private End connect(int id, long delay) {
    End near = new End(world, Medium.CONNECTION, "master " + id);
    End far = new End(world, host, Medium.CONNECTION, "slave for " + id);
    Map<Writes.Write, Long> arrivals = new LinkedHashMap<>();
    near.onHandOver =
        bytes -> {
          for (Frame request : Frame.split(framing, bytes)) {
            world.tally.requests++;
            if (request.serialNumber() >= 0) {
              writes.sent(request.serialNumber());
              arrivals.put(writes.of(request.serialNumber()), world.now() + delay);
            }
          }
        };
    near.onWrite = bytes -> world.after(delay, () -> far.arrive(bytes));
    far.onWrite = bytes -> world.after(delay, () -> near.arrive(bytes));
    near.onClose =
        () -> {
          masterEnds.remove(near);
          if (near.halfOpen) {
            return;
          }
          arrivals.forEach(
              (write, arrival) ->
                  write.desertedAt = Math.max(world.now() + delay, arrival + HALF_CLOSE));
          world.after(delay, () -> far.end(new EOFException("the peer closed the connection")));
        };
    far.onClose =
        () ->
            world.after(delay, () -> near.end(new EOFException("the peer closed the connection")));
    masterEnds.add(near);
    host.after(delay, () -> new SessionDriver(hub, (wire, why) -> wire.close()).attach(far));
    return near;
  }
}
