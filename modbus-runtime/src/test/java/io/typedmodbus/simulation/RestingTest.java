package io.typedmodbus.simulation;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.DeviceException;
import io.typedmodbus.device.DeviceProxy;
import io.typedmodbus.device.Point;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.gateway.ModbusGateway;
import io.typedmodbus.link.line.Medium;
import io.typedmodbus.link.wire.Route;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.master.SimulatedMasters;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.poll.Poll;
import io.typedmodbus.poll.Quality;
import io.typedmodbus.poll.SimulatedPollers;
import io.typedmodbus.slave.SimulatedSlaves;
import io.typedmodbus.slave.SlaveBuilder;
import io.typedmodbus.slave.driver.Hub;
import io.typedmodbus.sunspec.SunSpecChain;
import io.typedmodbus.support.Registers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How a master treats units that are dead, that lose replies, or that ignore some addresses. */
class RestingTest extends ScriptedBus {
  private final Set<Integer> dead = new HashSet<>();

  @BeforeEach
  void obeyTheSwitches() {
    device = request -> dead.contains(request.unit()) ? SILENCE : 20;
  }

  /** Has unit 1 answer, and then lose two replies while unit 2 answers. */
  private void killUnit1() {
    assertThat(valueOf(1, 0)).isZero();
    dead.add(1);
    assertThat(List.of(valueOf(1, 0), valueOf(2, 0), valueOf(1, 0), valueOf(2, 0)))
        .containsExactly(-1, 0, -1, 0);
    asked.clear();
  }

  /** Reads unit 1 and unit 2 in turn, ten times a second. */
  private void keepAsking(long millis) {
    for (long end = millis() + millis; millis() < end; pass(100)) {
      valueOf(1, 0);
      assertThat(valueOf(2, 0)).isZero();
    }
  }

  /** Returns when the requests to unit 1 were sent that held the link for so long. */
  private List<Long> probesLasting(long least, long most) {
    return IntStream.range(0, asked.size() - 1)
        .filter(i -> asked.get(i).unit() == 1)
        .filter(i -> asked.get(i + 1).millis() - asked.get(i).millis() >= least)
        .filter(i -> asked.get(i + 1).millis() - asked.get(i).millis() <= most)
        .mapToObj(i -> asked.get(i).millis())
        .toList();
  }

  private static List<Double> secondsBetween(List<Long> times) {
    return IntStream.range(1, times.size())
        .mapToObj(i -> (times.get(i) - times.get(i - 1)) / 1e3)
        .toList();
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 2500})
  void afterTwoLostRepliesAWriteGoesOutAndIsWaitedFor(int millis) {
    openSerial();
    killUnit1();
    device = request -> millis;
    long made = millis();
    CompletableFuture<?> write = write(master.unit(1), 1);
    assertThat(passUntil(() -> !asked.isEmpty())).isLessThan(1001);
    pass(6000);
    assertThat(requests()).containsExactly("1 writes 1");
    assertThat(write.isCompletedExceptionally())
        .isEqualTo(asked.get(0).millis() - made + millis > 3000);
    assertThat(valueOf(1, 0)).isEqualTo(1);
  }

  @Test
  void furtherWritesToADeadUnitGoOutBrieflyAndHoldUpNoOtherUnit() {
    openTcp(builder -> builder.writeRetries(1));
    killUnit1();
    assertThat(failureOf(write(master.unit(1), 1)).isOutcomeUnknown()).isTrue();
    asked.clear();
    List<CompletableFuture<Boolean>> writes =
        IntStream.range(2, 7).mapToObj(value -> write(master.unit(1), value)).toList();
    assertThat(passUntil(write(master.unit(2), 9)::isDone)).isLessThan(200);
    writes.forEach(
        write ->
            assertThat(failureOf(write))
                .hasMessageContainingAll("within 160 ms", "taken for dead", "was sent"));
    assertThat(requests()).hasSize(6);
  }

  @Test
  void probesAreMostlyBriefAndFullOnesGetRarer() {
    openSerial();
    killUnit1();
    keepAsking(200_000);
    assertThat(secondsBetween(probesLasting(2000, 3100)))
        .satisfiesExactly(
            gap -> assertThat(gap).isBetween(11.0, 14.0),
            gap -> assertThat(gap).isBetween(28.0, 32.0),
            gap -> assertThat(gap).isBetween(56.0, 59.0),
            gap -> assertThat(gap).isBetween(56.0, 59.0));
    List<Double> brief = secondsBetween(probesLasting(105, 120));
    assertThat(brief.get(0)).isLessThan(0.5);
    assertThat(brief.subList(brief.size() - 5, brief.size()))
        .allMatch(gap -> gap > 1.1 && gap < 1.3);
    dead.clear();
    assertThat(passUntil(() -> valueOf(1, 7) == 7)).isLessThan(3000);
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "RTU"})
  void aUnitThatComesBackSlowIsFoundByItsLateReply(Framing framing) {
    open(Medium.SERIAL, framing, builder -> builder);
    killUnit1();
    keepAsking(60_000);
    device = request -> request.unit() == 1 ? 2000 : 20;
    long back = millis();
    while (valueOf(1, 0) != 0) {
      pass(500);
    }
    assertThat(millis() - back).isLessThan(8000);
  }

  @Test
  void aCallIsWaitedForInFullHoweverQuickOrLossyItsUnitWas() {
    openSerial();
    assertThat(valueOf(1, 0)).isZero();
    dead.add(1);
    assertThat(valueOf(1, 0)).isEqualTo(-1);
    dead.clear();
    pass(61_000);
    device = request -> request.unit() == 1 ? 2950 : 20;
    CompletableFuture<?> slow = read(master.unit(1), 0);
    pass(1);
    assertThat(failureOf(write(master.unit(2).withTimeout(ofSeconds(1)), 1)))
        .hasMessageContaining("Nothing was sent");
    assertAllSucceed(slow);
  }

  @Test
  void anUrgentCallIgnoresTheRestAndWaitsInFull() {
    openSerial();
    killUnit1();
    keepAsking(20_000);
    passUntil(() -> !failureOf(read(master.unit(1), 0)).getMessage().contains("left alone"));
    assertThat(failureOf(read(master.unit(1), 0)))
        .hasMessageContainingAll("left alone for another", "Nothing was sent");
    device = request -> 2900;
    CompletableFuture<?> urgent = write(master.unit(1).urgent(), 1);
    assertAllSucceed(urgent);
  }

  @Test
  void restAtMostCapsEveryRest() {
    openSerial(builder -> builder.restAtMost(ofMillis(500)));
    killUnit1();
    keepAsking(60_000);
    assertThat(secondsBetween(probesLasting(1500, 3100)))
        .hasSizeGreaterThan(10)
        .allMatch(gap -> gap < 4.5);
  }

  @Test
  void restAtMostZeroSendsEveryRequestAndWaitsInFull() {
    openTcp(builder -> builder.restAtMost(Duration.ZERO));
    killUnit1();
    Poll<Registers> poll = poll(1, 100, 0);
    pass(10);
    assertThat(failureOf(write(master.unit(2).withTimeout(ofSeconds(1)), 1)))
        .hasMessageContaining("Nothing was sent");
    poll.close();
    pass(3000);
    asked.clear();
    keepAsking(30_000);
    assertThat(probesLasting(3000, 3001)).hasSize(asked.size() / 2).hasSize(10);
  }

  @Test
  void aUnitThatIsAloneOrInAnOutageNeverRests() {
    openTcp(builder -> builder);
    assertThat(valueOf(1, 0) + valueOf(2, 0)).isZero();
    dead.addAll(List.of(1, 2));
    assertThat(IntStream.of(1, 1, 1, 2, 1, 2, 2).map(unit -> valueOf(unit, 0))).containsOnly(-1);
    dead.remove(2);
    assertThat(valueOf(2, 0)).isZero();
    // Its one silence after the outage is not yet two.
    assertThat(valueOf(1, 0)).isEqualTo(-1);
    assertThat(passUntil(read(master.unit(1), 0)::isDone)).isGreaterThanOrEqualTo(2999);
    assertThat(asked).hasSize(12);
  }

  @Test
  void aDeadUnitGetsAFewOtherReadsBeforeAllAreRefused() {
    openTcp(builder -> builder.responseTimeout(ofMillis(200)));
    killUnit1();
    keepAsking(10_000);
    passUntil(() -> !failureOf(read(master.unit(1), 0)).getMessage().contains("left alone"));
    asked.clear();
    IntStream.range(1, 7).forEach(address -> valueOf(1, address));
    assertThat(requests()).containsExactly("1 reads 1", "1 reads 2", "1 reads 3");

    // The next probe is another read than the last, or else that one after a time-out.
    pass(2000);
    assertThat(failureOf(read(master.unit(1), 3)))
        .hasMessageContaining("left alone for another 3000 ms");
    assertThat(failureOf(read(master.unit(1), 4))).hasMessageContaining("no reply came within");
    assertThat(failureOf(read(master.unit(1), 5))).hasMessageContaining("left alone");
    pass(2000);
    assertThat(failureOf(read(master.unit(1), 4))).hasMessageContaining("left alone");
    pass(3001);
    assertThat(failureOf(read(master.unit(1), 4))).hasMessageContaining("no reply came within");
  }

  @Test
  void aGatewaysExceptionCountsAsSilenceAndIsNeverProbedBriefly() {
    openTcp(builder -> builder);
    device = request -> request.unit() == 1 ? 500 : 20;
    refusal = request -> request.unit() == 1 ? 0x0B : 0;
    keepAsking(30_000);
    assertThat(probesLasting(0, 499)).isEmpty();
    assertThat(secondsBetween(probesLasting(500, 510)))
        .last()
        .satisfies(gap -> assertThat(gap).isBetween(5.0, 5.2));
    passUntil(() -> !failureOf(read(master.unit(1), 0)).getMessage().contains("left alone"));
    assertThat(failureOf(read(master.unit(1), 0)))
        .isInstanceOf(DeviceException.class)
        .hasMessageContaining("the gateway answered exception 0B to its last requests");
  }

  @Test
  void briefProbesGetRarerWhereAGatewayGoesOnWaitingForThem() {
    openTcp(builder -> builder);
    killUnit1();
    long[] busyUntil = {0};
    device =
        request -> {
          busyUntil[0] = Math.max(busyUntil[0], millis()) + (request.unit() == 1 ? 1000 : 20);
          return request.unit() == 1 ? SILENCE : (int) (busyUntil[0] - millis());
        };
    keepAsking(120_000);
    assertThat(timesOf(request -> request.unit() == 1)).hasSizeBetween(10, 25);
  }

  @Test
  void aPollWithoutAReplyGivesWayToAWriteInTimeAndIsAskedAgain() {
    openSerial();
    assertThat(valueOf(1, 0)).isZero();
    device = request -> asked.size() == 2 ? SILENCE : 20;
    Poll<Registers> poll = poll(1, 60_000, 5);
    pass(5);
    assertAllSucceed(write(master.unit(1), 1));
    assertThat(asked.get(2).millis() - asked.get(1).millis()).isBetween(2650L, 2750L);
    passUntil(() -> poll.latest().isPresent());
    assertThat(poll.latest().orElseThrow().model().value().at(5)).isEqualTo(5);
    assertThat(master.counters().timeouts()).isEqualTo(1);
  }

  @Test
  void aSlowPollIsNotCutShortForOtherPollsUntilItsUnitHasLostAReply() {
    openTcp(builder -> builder);
    assertThat(valueOf(1, 0) + valueOf(2, 0)).isZero();
    dead.add(1);
    poll(1, 10_000, 1);
    pass(5);
    poll(2, 10_000, 2);
    pass(9000);
    dead.clear();
    pass(10_000);
    dead.add(1);
    pass(10_000);
    List<Long> others = timesOf(request -> request.address() == 2);
    List<Long> own = timesOf(request -> request.address() == 1);
    assertThat(others.get(0) - own.get(0)).isBetween(3000L, 3001L);
    assertThat(others.get(2) - own.get(2)).isBetween(160L, 162L);
    assertThat(own).hasSize(4);
  }

  @Test
  void aSlowReplyToAPollThatGaveWayTeachesTheMasterToWait() {
    openSerial();
    assertThat(valueOf(1, 0)).isZero();
    dead.add(1);
    assertThat(valueOf(1, 0)).isEqualTo(-1);
    dead.clear();
    assertThat(valueOf(1, 0)).isZero();
    pass(10_000);
    device = request -> request.unit() == 1 ? 1000 : 20;
    Poll<Registers> slow = poll(1, 5000, 1);
    pass(5);
    poll(2, 5000, 2);
    pass(4900);
    assertThat(slow.latest().orElseThrow().quality()).isEqualTo(Quality.GOOD);
    asked.clear();
    pass(10_000);
    assertThat(requests()).containsExactly("1 reads 1", "2 reads 2", "1 reads 1", "2 reads 2");
  }

  @ParameterizedTest
  @CsvSource({
    "RTU, 100, 200, true",
    "TCP, 100, 200, false",
    "RTU, 0, 100, true",
    "TCP, 0, 100, false"
  })
  void aPollDeliversWhatAUnitAnswersAndSeldomAsksForTheRest(
      Framing framing, int first, int second, boolean shared) {
    open(Medium.SERIAL, framing, builder -> builder);
    List<Integer> ignored = List.of(first, second);
    device =
        request ->
            request.unit() == 1 && !request.isWrite() && ignored.contains(request.address())
                ? SILENCE
                : 20;
    DeviceProxy<Registers> proxy = Registers.proxy(master.unit(1), 0, 100, 200, 300);
    Point<Registers, Integer> last = Registers.at(proxy, 300);
    Poll<Registers> poll = SimulatedPollers.open(world.host).poll(proxy, ofSeconds(2)).start();
    if (shared) {
      poll(2, 2000, 5);
    }
    pass(first == 0 ? 20_000 : 10_000);
    assertThat(poll.latest().orElseThrow().toMap()).containsEntry("at300", 300).hasSize(2);
    pass(120_000);
    asked.clear();
    int stale = 0;
    for (int i = 0; i < 400; i++, pass(700)) {
      long made = millis();
      assertAllSucceed(master.unit(1).sendAsync(Requests.writeSingleRegister(9, i)));
      assertThat(millis() - made).isLessThan(700);
      stale += poll.latest().orElseThrow().get(last).quality() == Quality.GOOD ? 0 : 1;
    }
    assertThat(stale).isLessThan(3);
    assertThat(timesOf(request -> request.address() == second)).hasSizeBetween(3, 6);
    assertThat(timesOf(request -> request.address() == 300)).hasSizeGreaterThan(135);

    device = request -> 20;
    assertThat(valueOf(1, second)).as("a direct read is always sent").isEqualTo(second);
    assertThat(passUntil(() -> poll.latest().orElseThrow().toMap().size() == 4)).isLessThan(65_000);
  }

  @Test
  void behindAGatewayOneClientsSilentReadsCostAnotherNoReply() {
    openSerial();
    device = request -> request.address() == 100 || request.address() == 200 ? SILENCE : 20;
    Network network = gateway();
    ModbusMaster careless =
        SimulatedMasters.open(
            network.master(1).timeout(ofSeconds(5)).restAtMost(Duration.ZERO), world.host);
    ModbusMaster other = SimulatedMasters.open(network.master(2).timeout(ofSeconds(5)), world.host);
    assertAllSucceed(read(other.unit(1), 0));
    SimulatedPollers.open(world.host)
        .poll(Registers.proxy(careless.unit(1), 100, 200), ofMillis(500))
        .start();
    // The first silence of each read is waited out, since the unit may only be slow.
    pass(7000);
    for (int i = 0; i < 200; i++, pass(i % 7 * 100L)) {
      assertAllSucceed(read(other.unit(1 + i % 2), 300));
    }
    assertThat(timesOf(request -> request.address() == 100)).hasSizeBetween(3, 12);
  }

  private Network gateway() {
    SlaveBuilder builder =
        SimulatedSlaves.builder(
            new Route("gateway", Medium.CONNECTION, null, null, null), Framing.TCP);
    ModbusGateway.on(builder)
        .forward(master, 1, 2)
        .forward(3, master.unit(2).withTimeout(ofSeconds(1)));
    Hub hub = SimulatedSlaves.hub(builder, world.host, worker -> worker);
    return new Network(world, new Writes(world), world.host, hub, Framing.TCP);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aGatewayWaitsForASlowReadThoughAnotherClientWaits(int otherUnit) {
    openSerial();
    device = request -> request.address() == 300 ? 2900 : 5;
    Network network = gateway();
    ModbusMaster client =
        SimulatedMasters.open(network.master(1).timeout(ofSeconds(5)), world.host);
    ModbusMaster other = SimulatedMasters.open(network.master(2).timeout(ofSeconds(5)), world.host);
    assertAllSucceed(read(client.unit(1), 0), read(other.unit(2), 0));
    CompletableFuture<?> slow = read(client.unit(1), 300);
    pass(10);
    assertThat(finish(read(other.unit(otherUnit), 0))).isDone();
    assertAllSucceed(slow);
  }

  /**
   * Giving way replaces this connection, so no late reply would ever show that the unit is slow.
   */
  @ParameterizedTest
  @CsvSource({"10, 4000, 3000", "3, 1500, 1000", "3, 2500, 3000"})
  void aSlowPollSucceedsBesideACallerWhoNeverPauses(
      int seconds, int slowMillis, int callersTimeout) {
    open(Medium.CONNECTION, Framing.RTU, builder -> builder);
    device = request -> request.address() == 300 ? slowMillis : 5;
    assertThat(valueOf(1, 0) + valueOf(7, 0)).isZero();
    ModbusUnit slow =
        seconds == 3 ? master.unit(7) : master.unit(8).withTimeout(ofSeconds(seconds));
    Poll<Registers> poll =
        SimulatedPollers.open(world.host).poll(Registers.proxy(slow, 300), ofSeconds(60)).start();
    while (poll.latest().isEmpty()) {
      assertThat(finish(read(master.unit(7).withTimeout(ofMillis(callersTimeout)), 0))).isDone();
    }
    assertThat(poll.latest().orElseThrow().quality()).isEqualTo(Quality.GOOD);
    assertThat(timesOf(request -> request.address() == 300)).hasSize(slowMillis == 2500 ? 2 : 1);
  }

  @Test
  void aSunSpecWalkThatEndsInSilenceKeepsItsModels() {
    openSerial();
    registers.putAll(
        Map.of(40_000, 0x5375, 40_001, 0x6E53, 40_002, 1, 40_003, 66, 40_070, 103, 40_071, 50));
    device = request -> request.address() == 40_122 || asked.size() == 3 ? SILENCE : 20;
    SunSpecChain chain = SunSpecChain.walk(master.unit(1));
    assertThat(chain.models()).extracting(SunSpecChain.Model::id).containsExactly(1, 103);
    assertThat(chain.hasEnd()).isFalse();
    assertThatThrownBy(() -> chain.baseOf(160)).hasMessageContainingAll("has no end", "40122");

    registers.put(40_122, 0xFFFF);
    device = request -> 20;
    assertThat(SunSpecChain.walk(master.unit(1)).hasEnd()).isTrue();
  }

  @Test
  void aUnitThatDiesAgainBeginsWithShortRestsAgain() {
    openSerial();
    killUnit1();
    keepAsking(100_000);
    dead.clear();
    passUntil(() -> valueOf(1, 0) == 0);
    pass(61_000);
    killUnit1();
    keepAsking(20_000);
    assertThat(probesLasting(2000, 3100)).isNotEmpty();
  }

  @Test
  void theFullProbesOfTwoDeadUnitsKeepApart() {
    openSerial();
    List.of(1, 2, 3).forEach(unit -> poll(unit, 500, 0));
    pass(1000);
    dead.addAll(List.of(1, 3));
    pass(30_000);
    asked.clear();
    pass(600_000);
    List<Long> full =
        IntStream.range(1, asked.size())
            .filter(i -> asked.get(i).millis() - asked.get(i - 1).millis() > 2000)
            .mapToObj(i -> asked.get(i).millis())
            .toList();
    assertThat(secondsBetween(full)).hasSizeBetween(10, 14).allMatch(gap -> gap >= 12);
  }

  @Test
  void aUnitThatIsAlwaysTooSlowGetsFewFullProbes() {
    openTcp(builder -> builder);
    killUnit1();
    device = request -> request.unit() == 1 ? 7000 : 20;
    pass(60_000);
    keepAsking(300_000);
    assertThat(probesLasting(2000, 3100)).hasSizeLessThan(25);
  }

  @ParameterizedTest
  @CsvSource({"200, 1.8", "20000, 180"})
  void whereBriefProbesSaveLittleTheRestIsNineTimeOuts(int millis, double seconds) {
    openSerial(builder -> builder.timeout(ofMillis(millis)));
    device = request -> dead.contains(request.unit()) ? SILENCE : millis / 4 - 30;
    killUnit1();
    keepAsking(60L * millis);
    List<Double> gaps = secondsBetween(timesOf(request -> request.unit() == 1));
    assertThat(gaps.get(gaps.size() - 1) - millis / 1e3)
        .isBetween(seconds - 0.2, seconds * 1.1 + 0.1);
  }

  @Test
  void aReadThatIsAnsweredAgainIsForgiven() {
    openTcp(builder -> builder);
    for (int round = 0; round < 3; round++) {
      device = request -> request.address() == 100 ? SILENCE : 20;
      Poll<Registers> poll = poll(1, 60_000, 0, 100);
      passUntil(() -> poll.latest().isPresent());
      poll.close();
      device = request -> 20;
      assertThat(valueOf(1, 100)).isEqualTo(100);
    }
    Poll<Registers> poll = poll(1, 60_000, 100);
    pass(100);
    assertThat(poll.latest().orElseThrow().quality()).isEqualTo(Quality.GOOD);
  }

  @Test
  void aRestingReadSaysForHowLong() {
    openTcp(builder -> builder);
    device = request -> request.address() == 100 ? SILENCE : 20;
    assertThat(IntStream.of(100, 0, 100).map(address -> valueOf(1, address)))
        .containsExactly(-1, 0, -1);
    pass(1000);
    Poll<Registers> poll = poll(1, 60_000, 100);
    pass(10);
    assertThat(poll.latest().orElseThrow().model().failure().orElseThrow())
        .hasMessageContaining(
            "no reply came to this read while the unit answered others, so it is left alone for"
                + " another 2000 ms");
  }

  @Test
  void pollsDoNotTimeOutBehindEachOtherButDoBehindCalls() {
    openTcp(builder -> builder);
    device = request -> 2000;
    List<Poll<Registers>> polls =
        IntStream.range(1, 5).mapToObj(unit -> poll(unit, 60_000, 0)).toList();
    pass(9000);
    assertThat(polls).allMatch(poll -> poll.latest().orElseThrow().quality() == Quality.GOOD);
    polls.forEach(Poll::close);

    IntStream.range(0, 3)
        .forEach(i -> assertThat(read(master.unit(1).withTimeout(ofSeconds(10)), 0)).isNotDone());
    Poll<Registers> behind = poll(2, 60_000, 0);
    assertThat(passUntil(() -> behind.latest().isPresent())).isBetween(2999L, 3002L);
  }

  @ParameterizedTest
  @CsvSource({"true, 1600", "false, 160"})
  void aProbeWaitsLongerForAWriteIfWritesWereSlow(boolean probeWrites, int millis) {
    openTcp(builder -> builder.timeout(ofSeconds(4)));
    device = request -> dead.contains(request.unit()) ? SILENCE : request.isWrite() ? 500 : 20;
    assertAllSucceed(write(master.unit(1), 0));
    killUnit1();
    assertThat(failureOf(write(master.unit(1), 1))).hasMessageNotContaining("taken for dead");
    pass(100);
    assertThat(failureOf(probeWrites ? write(master.unit(1), 1) : read(master.unit(1), 0)))
        .hasMessageContaining("within " + millis + " ms");
  }

  @Test
  void aUnitThatWasOnlyWrittenIsProbedByThatTime() {
    openTcp(builder -> builder);
    device = request -> dead.contains(request.unit()) ? SILENCE : request.unit() == 1 ? 100 : 20;
    assertAllSucceed(write(master.unit(1), 0));
    dead.add(1);
    assertThat(IntStream.of(1, 2, 1, 2).map(unit -> valueOf(unit, 0)))
        .containsExactly(-1, 0, -1, 0);
    assertThat(failureOf(read(master.unit(1), 0))).hasMessageContaining("within 400 ms");
  }

  @Test
  void oneSlowReplyIsForgottenSlowly() {
    openTcp(builder -> builder);
    device = request -> dead.contains(request.unit()) ? SILENCE : asked.size() == 1 ? 400 : 20;
    IntStream.range(0, 128).forEach(i -> assertThat(valueOf(1, 0)).isZero());
    killUnit1();
    assertThat(passUntil(read(master.unit(1), 0)::isDone)).isBetween(570L, 590L);
  }

  @Test
  void restsStartAfreshOnceTheUnitHasAnswered() {
    openTcp(builder -> builder);
    for (int round = 0; round < 2; round++) {
      killUnit1();
      assertThat(failureOf(read(master.unit(1), 0))).hasMessageContaining("within 160 ms");
      assertThat(failureOf(read(master.unit(1), 0))).hasMessageContaining("for another 160 ms");
      pass(30_000);
      assertThat(passUntil(read(master.unit(1), 0)::isDone)).isGreaterThanOrEqualTo(2999);
      keepAsking(30_000);
      assertThat(probesLasting(2900, 3100).size())
          .as("after 9 s, and the next after 27 s")
          .isEqualTo(2);
      dead.clear();
      assertAllSucceed(write(master.unit(1), 0));
    }
  }

  @Test
  void aUnitThatIgnoresOneReadIsNotTakenForDeadBecauseOfIt() {
    openTcp(builder -> builder);
    device = request -> request.address() == 100 || request.address() == 200 ? SILENCE : 20;
    for (int address : List.of(100, 200)) {
      assertThat(List.of(valueOf(1, address), valueOf(1, 0))).containsExactly(-1, 0);
    }
    assertThat(List.of(valueOf(1, 100), valueOf(2, 0), valueOf(1, 200), valueOf(2, 0)))
        .containsExactly(-1, 0, -1, 0);
    device = request -> 2500;
    assertThat(valueOf(1, 0)).isZero();
  }

  @Test
  void readsFromBeforeAUnitsLastAnswerDoNotUseUpItsTries() {
    openTcp(builder -> builder.responseTimeout(ofMillis(200)));
    dead.add(1);
    IntStream.range(10, 80).forEach(address -> assertThat(valueOf(1, address)).isEqualTo(-1));
    dead.clear();
    killUnit1();
    assertThat(failureOf(read(master.unit(1), 5))).hasMessageContaining("no reply came within");
  }

  @Test
  void silencesOfRequestsThatWereOutTogetherCountOnce() {
    openTcp(builder -> builder.maxInFlight(3));
    assertThat(valueOf(1, 0)).isZero();
    dead.add(1);
    List<CompletableFuture<int[]>> lost = new ArrayList<>(List.of(read(master.unit(1), 0)));
    assertThat(valueOf(2, 0)).isZero();
    lost.add(read(master.unit(1), 0));
    lost.forEach(call -> assertThat(failureOf(call).isNoAnswer()).isTrue());
    assertThat(valueOf(2, 0)).isZero();
    assertThat(passUntil(read(master.unit(1), 0)::isDone)).isGreaterThanOrEqualTo(2999);
  }

  @Test
  void aLateReplyWithItsTransactionIdShowsHowSlowItsUnitIs() {
    open(Medium.STREAM, Framing.TCP, builder -> builder);
    killUnit1();
    pass(10);
    device = request -> request.unit() == 2 ? 20 : asked.size() == 1 ? 300 : SILENCE;
    assertThat(valueOf(1, 0)).isEqualTo(-1);
    pass(141);
    assertThat(passUntil(read(master.unit(1), 0)::isDone))
        .as("a full probe")
        .isGreaterThanOrEqualTo(2999);
    assertThat(valueOf(2, 0)).isZero();
    assertThat(failureOf(read(master.unit(1), 0))).hasMessageFindingMatch("within 100\\d ms");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPollsSecondAttemptGivesWayOnlyToAWrite(boolean writes) {
    openTcp(builder -> builder);
    assertThat(valueOf(1, 0) + valueOf(2, 0)).isZero();
    dead.add(1);
    poll(1, 60_000, 5);
    pass(5);
    assertAllSucceed(read(master.unit(2), 0));
    assertThat(timesOf(request -> request.address() == 5)).hasSize(2);
    CompletableFuture<?> next = writes ? write(master.unit(2), 1) : read(master.unit(2), 0);
    assertThat(finish(next).isCompletedExceptionally()).isEqualTo(!writes);
  }

  @Test
  void anAttemptWhoseCallerHasGoneGivesWayToo() {
    openTcp(builder -> builder);
    assertThat(valueOf(1, 0)).isZero();
    device = request -> request.unit() == 1 ? SILENCE : request.unit() == 3 ? 2000 : 20;
    CompletableFuture<?> ahead = read(master.unit(3), 0);
    CompletableFuture<?> lost = write(master.unit(1), 1);
    pass(2010);
    assertAllSucceed(write(master.unit(2), 2), ahead);
    assertThat(lost).isCompletedExceptionally();
    assertThat(failureOf(lost).isOutcomeUnknown()).isTrue();
  }

  @Test
  void everyEleventhProbeOfAnIgnoredReadWaitsInFull() {
    openTcp(builder -> builder.restAtMost(ofSeconds(5)));
    device = request -> request.address() == 100 ? SILENCE : 20;
    poll(1, 10_000, 100, 200);
    pass(15_000);
    asked.clear();
    pass(220_000);
    assertThat(probesLasting(3000, 3001)).hasSize(2);
    assertThat(probesLasting(160, 161)).hasSize(20);
    assertThat(passUntil(read(master.unit(1), 100)::isDone))
        .as("a direct read")
        .isGreaterThanOrEqualTo(2999);
  }

  @ParameterizedTest
  @CsvSource({"false, 160", "true, 3000"})
  void aUnitThatNeverAnsweredIsProbedLikeTheOthersUnlessItHasItsOwnTimeOut(
      boolean own, long millis) {
    openTcp(builder -> builder);
    dead.add(1);
    ModbusUnit unit = own ? master.unit(1).withTimeout(ofSeconds(3)) : master.unit(1);
    for (int i = 0; i < 2; i++) {
      assertThat(failureOf(read(unit, 0)).isNoAnswer()).isTrue();
      assertThat(valueOf(2, 0)).isZero();
    }
    assertThat(passUntil(read(unit, 1)::isDone)).isBetween(millis - 1, millis + 1);
  }

  @Test
  void writesToADeadUnitLeaveTheOthersHalfOfTheLink() {
    openTcp(builder -> builder);
    killUnit1();
    assertThat(failureOf(write(master.unit(1), 0)).isNoAnswer()).isTrue();
    assertThat(valueOf(2, 0)).isZero();
    pass(1500);
    asked.clear();
    IntStream.range(0, 5).forEach(value -> assertThat(write(master.unit(1), value)).isNotDone());
    while (timesOf(Asked::isWrite).size() < 5) {
      assertThat(valueOf(2, 0)).isZero();
    }
    assertThat(secondsBetween(timesOf(Asked::isWrite))).allMatch(gap -> gap >= 0.32);
  }

  @Test
  void restAtMostZeroAlsoKeepsAPollFromGivingWay() {
    openTcp(builder -> builder.restAtMost(Duration.ZERO));
    assertThat(valueOf(1, 0) + valueOf(2, 0)).isZero();
    dead.add(1);
    poll(1, 60_000, 0);
    pass(5);
    assertThat(failureOf(write(master.unit(2), 1))).hasMessageContaining("Nothing was sent");
  }
}
