package io.typedmodbus.simulation;

import io.typedmodbus.device.DeviceProxy;
import io.typedmodbus.device.Layout;
import io.typedmodbus.device.Point;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.poll.Poll;
import io.typedmodbus.poll.PollBuilder;
import io.typedmodbus.poll.Quality;
import io.typedmodbus.poll.Sample;
import io.typedmodbus.poll.SimulatedPollers;
import io.typedmodbus.poll.Snapshot;
import io.typedmodbus.support.Registers;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Polls a device, in one request or two, and checks the values and their quality. */
final class Watcher {
  private static final int LOW = 51_000;
  private static final int HIGH = 52_000;
  private static final Layout<Registers> LAYOUT = Registers.layout(LOW, HIGH);

  final long period;

  /** When the poll first had a good value that was read after {@link #expectGoodFrom}'s time. */
  long goodAgainAt = Long.MAX_VALUE;

  private final World world;
  private final Judge judge;
  private final Device device;
  private final Poll<Registers> poll;
  private final List<Point<Registers, Integer>> points;
  private final long staleFor;
  private long faultsEndAt = Long.MAX_VALUE;
  private long recoveredAt = Long.MAX_VALUE;
  private long longestRound;

  static DeviceProxy<Registers> plainProxy(ModbusUnit unit) {
    return new DeviceProxy<>(LAYOUT, unit, 0) {};
  }

  Watcher(World world, Judge judge, DeviceProxy<Registers> proxy, Device device, long period) {
    this.world = world;
    this.judge = judge;
    this.device = device;
    this.period = period;
    this.staleFor = world.between(0, 3 * period + 2 * proxy.unit().timeout().toNanos());
    this.points =
        proxy.root().fields().stream()
            .limit(world.oneOf(1, 2))
            .map(field -> Registers.at(proxy, field.address()))
            .toList();
    PollBuilder<Registers> builder =
        SimulatedPollers.open(world.host).poll(proxy, Duration.ofNanos(period));
    points.forEach(builder::points);
    world.chose(
        "poll of unit " + device.unit,
        points.size() + " requests each " + period / World.MS + " ms");
    this.poll = builder.staleFor(Duration.ofNanos(staleFor)).onSnapshot(this::judge).start();
    world.host.after(period, this::checkAge);
  }

  void expectGoodFrom(long faultsEnd, long recovered) {
    faultsEndAt = faultsEnd;
    recoveredAt = recovered;
  }

  private static long nanosOf(Instant time) {
    return Duration.between(Instant.EPOCH, time).toNanos();
  }

  private void judge(Snapshot<Registers> snapshot) {
    world.tally.rounds++;
    world.trace(() -> "the poll of unit " + device.unit + " has " + snapshot);
    boolean excused = nanosOf(snapshot.due()) <= device.excusedUntil;
    Writes.Reader reader = new Writes.Reader(0, nanosOf(snapshot.due()) - 1, Integer.MAX_VALUE);
    for (Point<Registers, Integer> point : points) {
      Sample<Integer> sample = snapshot.get(point);
      boolean right =
          sample.quality() != Quality.GOOD
              || judge.isRight(device, point.address(), new int[] {sample.value()}, reader);
      world.check(right || excused, () -> "a poll got another's value, or one from before a write");
      world.check(
          nanosOf(snapshot.due()) < recoveredAt
              || device.dead
              || sample
                  .failure()
                  .filter(failure -> !failure.getMessage().contains("no new value"))
                  .isEmpty(),
          () -> "a poll has not recovered: " + sample.failure());
      if (sample.quality() == Quality.GOOD) {
        longestRound = Math.max(longestRound, nanosOf(snapshot.time()) - nanosOf(snapshot.due()));
        goodAgainAt =
            nanosOf(sample.time()) >= faultsEndAt
                ? Math.min(goodAgainAt, world.now())
                : goodAgainAt;
      }
    }
  }

  /** A value is good only while the next is not overdue, and stale only up to its limit. */
  private void checkAge() {
    poll.latest()
        .ifPresent(
            snapshot -> {
              Sample<Integer> sample = snapshot.get(points.get(0));
              long age = world.now() - nanosOf(sample.time());
              long rounds =
                  Math.max(longestRound, nanosOf(snapshot.time()) - nanosOf(snapshot.due()));
              long limit =
                  sample.quality() == Quality.GOOD
                      ? Math.max(staleFor, period + 2 * rounds + 100 * World.MS)
                      : staleFor;
              world.check(
                  sample.quality() == Quality.FAILED || age <= limit,
                  () -> "a value of " + age / World.MS + " ms is still " + sample.quality());
            });
    world.host.after(world.between(period, 3 * period), this::checkAge);
  }
}
