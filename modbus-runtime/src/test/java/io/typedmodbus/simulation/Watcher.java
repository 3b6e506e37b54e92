package io.typedmodbus.simulation;

import io.typedmodbus.annotation.DataType;
import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.device.DeviceProxy;
import io.typedmodbus.device.Field;
import io.typedmodbus.device.Layout;
import io.typedmodbus.device.Point;
import io.typedmodbus.device.Shape;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.poll.Poll;
import io.typedmodbus.poll.PollBuilder;
import io.typedmodbus.poll.Poller;
import io.typedmodbus.poll.Quality;
import io.typedmodbus.poll.Sample;
import io.typedmodbus.poll.Snapshot;
import io.typedmodbus.value.Format;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** Polls a device, in one request or two, and checks the values and their quality. */
final class Watcher {
  static final class Model {
    int low;
    int high;
  }

  private static final int LOW = 51_000;
  private static final int HIGH = 52_000;
  private static final Layout<Model> LAYOUT = layout();

  final long period;

  /** When the poll first had a good value that was read after {@link #expectGoodFrom}'s time. */
  long goodAgainAt = Long.MAX_VALUE;

  private final World world;
  private final Device device;
  private final Poll<Model> poll;
  private final List<Point<Model, Integer>> points;
  private final long staleFor;
  private long faultsEndAt = Long.MAX_VALUE;
  private long recoveredAt = Long.MAX_VALUE;
  private long longestRound;

  private static Layout<Model> layout() {
    Shape<Model> shape = Shape.ofClass(Model::new);
    shape.field(
        Field.holdingRegister(
            "low", LOW, Format.of(DataType.UINT16, Endianness.BIG_ENDIAN).toInt()),
        model -> model.low,
        (model, value) -> model.low = value);
    shape.field(
        Field.holdingRegister(
            "high", HIGH, Format.of(DataType.UINT16, Endianness.BIG_ENDIAN).toInt()),
        model -> model.high,
        (model, value) -> model.high = value);
    return Layout.builder("Model", shape).build();
  }

  Watcher(World world, Poller poller, ModbusUnit unit, Device device, long period) {
    this.world = world;
    this.device = device;
    this.period = period;
    this.staleFor = world.between(0, 3 * period + 2 * unit.timeout().toNanos());
    this.points =
        world.chance(0.5)
            ? List.of(LAYOUT.point("low"))
            : List.of(LAYOUT.point("low"), LAYOUT.point("high"));
    PollBuilder<Model> builder =
        poller.poll(new DeviceProxy<>(LAYOUT, unit, 0) {}, Duration.ofNanos(period));
    points.forEach(builder::points);
    world.chose(
        "poll of unit " + device.unit,
        points.size() + " requests each " + period / World.MS + " ms");
    this.poll = builder.staleFor(Duration.ofNanos(staleFor)).onSnapshot(this::judge).start();
    world.after(period, this::checkAge);
  }

  int requestsPerRound() {
    return points.size();
  }

  void expectGoodFrom(long faultsEnd, long recovered) {
    faultsEndAt = faultsEnd;
    recoveredAt = recovered;
  }

  private static long nanosOf(Instant time) {
    return Duration.between(Instant.EPOCH, time).toNanos();
  }

  private void judge(Snapshot<Model> snapshot) {
    world.tally.rounds++;
    world.trace(() -> "the poll of unit " + device.unit + " has " + snapshot);
    boolean excused = device.excusedAt != Long.MIN_VALUE && nanosOf(snapshot.due()) < recoveredAt;
    for (Point<Model, Integer> point : points) {
      Sample<Integer> sample = snapshot.get(point);
      boolean right =
          sample.quality() != Quality.GOOD
              || device.isRight(point.name().equals("low") ? LOW : HIGH, sample.value());
      world.check(right || excused, () -> "a poll got another's value");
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
    world.after(world.between(period, 3 * period), this::checkAge);
  }
}
