package io.typedmodbus.simulation;

import static io.typedmodbus.simulation.World.MS;
import static io.typedmodbus.simulation.World.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.SerialSettings;
import io.typedmodbus.link.line.Medium;
import io.typedmodbus.link.wire.Route;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.SimulatedMasters;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.poll.Poller;
import io.typedmodbus.poll.Quality;
import io.typedmodbus.poll.SimulatedPollers;
import io.typedmodbus.support.Registers;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Ten units at 9600 baud that reply in 5 to 40 ms. Each is polled every 2 s with two requests, and
 * a random one is written every 1 to 9 s. Our master and a naive one can each be run on them.
 */
final class TenUnits {
  static final long PERIOD = 2 * SECOND;
  private static final int UNITS = 10;
  private static final SerialSettings PORT = SerialSettings.parse("9600 8E1");
  private static final long CHARACTER = PORT.characterTime().toNanos();

  /** Gives the share of a unit's replies that is lost at a time. */
  interface Losses {
    double of(int unit, long now);
  }

  /**
   * A write, with the throw of the dice that decides whether its reply is lost for either master.
   */
  private record Write(long time, int unit, double luck) {}

  /** What one master achieved. */
  static final class Result {
    private final List<List<Long>> goodAt =
        Stream.<List<Long>>generate(ArrayList::new).limit(UNITS + 1).toList();
    private final long length;
    int failedWrites;

    Result(long length) {
      this.length = length;
    }

    /** Returns the percentage of good rounds among those that were due. */
    double goodRounds(IntPredicate units) {
      return IntStream.rangeClosed(1, UNITS)
          .filter(units)
          .mapToDouble(unit -> 100.0 * goodAt.get(unit).size() * PERIOD / length)
          .average()
          .orElseThrow();
    }

    double longestGapSeconds() {
      return goodAt.stream()
              .flatMapToLong(
                  times ->
                      IntStream.range(1, times.size())
                          .mapToLong(i -> times.get(i) - times.get(i - 1)))
              .max()
              .orElseThrow()
          / 1e9;
    }

    double secondsUntilGood(int unit, long from) {
      long next = goodAt.get(unit).stream().filter(time -> time >= from).findFirst().orElse(length);
      return (next - from) / 1e9;
    }
  }

  private final long seed;
  private final long length;
  private final long responseTimeout;
  private final Losses losses;
  private final List<Write> writes = new ArrayList<>();

  TenUnits(long seed, long length, long responseTimeout, Losses losses) {
    this.seed = seed;
    this.length = length;
    this.responseTimeout = responseTimeout;
    this.losses = losses;
    SplittableRandom random = new SplittableRandom(~seed);
    for (long time = 3 * SECOND;
        time < length - 10 * SECOND;
        time += random.nextLong(SECOND, 9 * SECOND)) {
      writes.add(new Write(time, 1 + random.nextInt(UNITS), random.nextDouble()));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the callback takes every outcome
  Result ours() {
    World world = new World(seed, false);
    Result result = new Result(length);
    End wire = new End(world, Medium.SERIAL, "bus");
    wire.onWrite = bytes -> answer(world, wire, bytes);
    MasterBuilder builder =
        SimulatedMasters.builder(
            new Route("bus", Medium.SERIAL, null, PORT, deadline -> wire), Framing.RTU);
    if (responseTimeout < 3 * SECOND) {
      builder.responseTimeout(Duration.ofNanos(responseTimeout));
    }
    ModbusMaster master = SimulatedMasters.open(builder, world.host);
    Poller poller = SimulatedPollers.open(world.host);
    for (int id = 1; id <= UNITS; id++) {
      List<Long> good = result.goodAt.get(id);
      Set<Instant> counted = new HashSet<>();
      poller
          .poll(Registers.proxy(master.unit(id), 0, 1000), Duration.ofNanos(PERIOD))
          .onSnapshot(
              snapshot -> {
                if (snapshot.quality() == Quality.GOOD && counted.add(snapshot.due())) {
                  good.add(world.now());
                }
              })
          .start();
    }
    for (int i = 0; i < writes.size(); i++) {
      Write write = writes.get(i);
      Request<?> request = Requests.writeSingleRegister(5, i);
      world.at(
          write.time,
          () ->
              master
                  .unit(write.unit)
                  .sendAsync(request)
                  .whenComplete((done, failure) -> result.failedWrites += failure == null ? 0 : 1));
    }
    world.runUntil(length);
    assertThat(world.violation()).isNull();
    return result;
  }

  private void answer(World world, End wire, byte[] bytes) {
    Frame request = Frame.split(Framing.RTU, bytes).get(0);
    boolean write = request.pdu()[0] == 6;
    double luck = write ? writes.get(request.word(3)).luck : world.random.nextDouble();
    if (luck >= losses.of(request.unit(), world.now())) {
      byte[] pdu = write ? request.pdu() : new byte[] {3, 2, request.pdu()[1], request.pdu()[2]};
      byte[] reply = new Frame(0, request.unit(), pdu).encode(Framing.RTU);
      world.after(
          (bytes.length + reply.length) * CHARACTER + world.between(5 * MS, 40 * MS),
          () -> wire.arrive(reply));
    }
  }

  Result naive() {
    return new Naive().run();
  }

  /**
   * Loops over the units, waits out each time-out, gives a unit's round up at its first silence,
   * and sends waiting writes between requests. Its writes have no deadline.
   */
  private final class Naive {
    private final SplittableRandom random = new SplittableRandom(seed);
    private final Result result = new Result(length);
    private final Queue<Write> unsent = new ArrayDeque<>(writes);
    private long now;

    Result run() {
      while (now < length) {
        long next = now + PERIOD;
        for (int unit = 1; unit <= UNITS; unit++) {
          boolean firstAnswered = read(unit);
          if (firstAnswered && read(unit) && now < length) {
            result.goodAt.get(unit).add(now);
          }
        }
        sendWritesMadeBy(next);
        now = Math.max(now, next);
      }
      return result;
    }

    private boolean read(int unit) {
      sendWritesMadeBy(now);
      return transact(unit, random.nextDouble(), 7);
    }

    private void sendWritesMadeBy(long time) {
      while (!unsent.isEmpty() && unsent.element().time <= Math.max(time, now)) {
        Write write = unsent.remove();
        now = Math.max(now, write.time);
        result.failedWrites += transact(write.unit, write.luck, 8) ? 0 : 1;
      }
    }

    private boolean transact(int unit, double luck, int replyBytes) {
      boolean answered = luck >= losses.of(unit, now);
      now += 8 * CHARACTER;
      now +=
          answered
              ? random.nextLong(5 * MS, 40 * MS)
                  + replyBytes * CHARACTER
                  + PORT.frameGap().toNanos()
              : responseTimeout;
      return answered;
    }
  }
}
