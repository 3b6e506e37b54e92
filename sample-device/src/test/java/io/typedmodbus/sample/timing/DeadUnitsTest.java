package io.typedmodbus.sample.timing;

import static io.typedmodbus.support.BusDevice.read;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.gateway.ModbusGateway;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.poll.Poll;
import io.typedmodbus.poll.PollBuilder;
import io.typedmodbus.poll.Poller;
import io.typedmodbus.poll.Quality;
import io.typedmodbus.sample.E500Drive;
import io.typedmodbus.sample.E500DrivePoints;
import io.typedmodbus.sample.E500DriveProxy;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.support.BusDevice;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.Scope;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Dead units and dead buses, at a tenth of the default time-out. The simulation has the default.
 */
class DeadUnitsTest {
  private static final Duration TIMEOUT = ofMillis(300);

  @RegisterExtension final Scope scope = new Scope();
  private BusDevice bus;
  private Poller poller;

  @BeforeEach
  void layCable() throws Exception {
    bus = new BusDevice(scope);
    poller = scope.own(new Poller());
  }

  private PollBuilder<E500Drive> poll(ModbusUnit unit) {
    return poller.poll(new E500DriveProxy(unit), ofMillis(50)).points(E500DrivePoints.SET_POINT);
  }

  private static boolean has(Poll<?> poll, Quality quality) {
    return poll.latest().filter(snapshot -> snapshot.quality() == quality).isPresent();
  }

  private long askedOf(int unit) {
    return bus.heard.stream().filter(request -> request.unit() == unit).count();
  }

  @Test
  void qualityFollowsAgeWhileARequestStillWaits() {
    ModbusMaster master = bus.master(builder -> builder.timeout(Duration.ofHours(1)));
    List<Quality> told = new CopyOnWriteArrayList<>();
    Poll<E500Drive> poll =
        poll(master.unit(1))
            .staleFor(ofMillis(500))
            .onChange(E500DrivePoints.SET_POINT, sample -> told.add(sample.quality()))
            .start();
    Scope.await("a good value", () -> has(poll, Quality.GOOD));

    bus.conduct = request -> "";

    Scope.await("the listener", () -> told.contains(Quality.FAILED));
    assertThat(has(poll, Quality.FAILED)).isTrue();
    assertThat(master.counters().timeouts()).isZero();
  }

  @Test
  void afterAnOutageNoUnitIsTakenForDead() {
    ModbusMaster master = bus.master(builder -> builder.timeout(TIMEOUT));
    List<Poll<E500Drive>> polls =
        Stream.of(1, 2, 3).map(unit -> poll(master.unit(unit)).start()).toList();
    Scope.await("good values", () -> polls.stream().allMatch(poll -> has(poll, Quality.GOOD)));
    bus.conduct = request -> "";
    Scope.await("a long outage", () -> master.counters().timeouts() >= 9);

    bus.conduct = BusDevice.Asked::reply;
    long back = System.nanoTime();

    Scope.await("good values", () -> polls.stream().allMatch(poll -> has(poll, Quality.GOOD)));
    // A rest would take nine time-outs.
    assertThat(Duration.ofNanos(System.nanoTime() - back)).isLessThan(TIMEOUT.multipliedBy(6));
  }

  @Test
  void afterAnOutageAGatewayForwardsAtOnce() {
    ModbusMaster master =
        bus.master(
            builder -> builder.timeout(TIMEOUT.multipliedBy(2)).responseTimeout(ofMillis(200)));
    ModbusSlave gateway =
        scope.own(
            ModbusGateway.on(ModbusSlave.tcp(Scope.LOOPBACK, 0)).forward(master, 1, 2).start());
    ModbusMaster client = scope.connect(gateway.port(), builder -> builder);
    bus.conduct = request -> "";
    assertThat(IntStream.of(1, 2, 1, 2).map(unit -> read(client.unit(unit), 5))).containsOnly(-1);

    bus.conduct = BusDevice.Asked::reply;

    assertThat(IntStream.of(1, 2).map(unit -> read(client.unit(unit), 5))).containsOnly(5);
  }

  @Test
  void aDeadUnitRestsForPollsAndReadsButGetsItsWrites() {
    bus.conduct = request -> request.unit() == 2 ? "" : request.reply();
    ModbusMaster master = bus.master(builder -> builder.timeout(TIMEOUT.multipliedBy(2)));
    poll(master.unit(1)).start();
    Poll<E500Drive> dead = poller.poll(new E500DriveProxy(master.unit(2)), ofMillis(50)).start();

    Scope.await("the healthy unit's rounds", () -> askedOf(1) >= 25);
    AtomicReference<Throwable> failure = new AtomicReference<>();
    Scope.await(
        "a read to be refused",
        () -> {
          failure.set(catchThrowable(() -> master.unit(2).readHoldingRegisters(0, 1)));
          return failure.get().getMessage().contains("left alone");
        });
    assertThat(failure.get())
        .hasMessageContainingAll("restAtMost", "Nothing was sent")
        .isInstanceOfSatisfying(
            ModbusTimeoutException.class,
            refusal ->
                assertThat(
                        List.of(
                            refusal.isNoAnswer(), refusal.wasSent(), refusal.isOutcomeUnknown()))
                    .containsExactly(true, false, false));
    assertThatThrownBy(() -> master.unit(2).writeSingleRegister(0, 1))
        .hasMessageContaining("The write was sent");
    assertThat(bus.heard).filteredOn(request -> request.function() == 6).hasSize(1);

    bus.conduct = BusDevice.Asked::reply;
    Scope.await("its return", () -> has(dead, Quality.GOOD));
  }

  @Test
  void aCallerWhoNeverPausesLeavesPollsTheirTurn() {
    ModbusMaster master = bus.master(builder -> builder.timeout(Scope.PATIENT));
    poll(master.unit(2)).start();

    Scope.await("polls between the calls", () -> read(master.unit(1), 5) == 5 && askedOf(2) >= 5);
  }

  @Test
  void anAnswerThatEndsAnOutageDoesNotCountAgainstAUnitAskedDuringIt() throws Exception {
    ServerSocket server = scope.own(Peer.listen());
    ModbusMaster master =
        scope.connect(server.getLocalPort(), builder -> builder.timeout(TIMEOUT).maxInFlight(4));
    Peer device = scope.own(Peer.of(server.accept()));
    assertThat(read(master.unit(1), 0)).isEqualTo(-1);
    Future<?> lost = master.unit(1).sendAsync(Requests.readHoldingRegisters(0, 1));
    Future<?> other = master.unit(2).sendAsync(Requests.readHoldingRegisters(0, 1));
    device.take(3 * 12);
    device.send(Hex.mbap(3, "02 03 02 0000"));
    assertThat(other).succeedsWithin(Scope.PATIENT);
    Scope.failureOf(lost, ModbusTimeoutException.class);

    Future<Integer> next = scope.fork(() -> read(master.unit(1), 7));

    device.expect(Hex.mbap(4, "01 03 0007 0001")).send(Hex.mbap(4, "01 03 02 0007"));
    assertThat(next.get()).isEqualTo(7);
  }
}
