package io.typedmodbus.simulation;

import static io.typedmodbus.simulation.World.MS;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.QueueFullException;
import io.typedmodbus.annotation.DataType;
import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.device.AsyncProxy;
import io.typedmodbus.device.DeviceProxy;
import io.typedmodbus.device.Field;
import io.typedmodbus.device.Layout;
import io.typedmodbus.device.Shape;
import io.typedmodbus.device.WriteBatch;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.poll.Poll;
import io.typedmodbus.poll.Quality;
import io.typedmodbus.poll.SimulatedPollers;
import io.typedmodbus.support.Registers;
import io.typedmodbus.value.Format;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The order in which the calls of one master reach their devices. */
class CallOrderTest extends ScriptedBus {
  private static final int[] EIGHT = {0, 10, 20, 30, 40, 50, 60, 70};

  private static CompletableFuture<Void> batch(ModbusUnit unit, int... values) {
    DeviceProxy<Registers> proxy = Registers.proxy(unit, EIGHT);
    WriteBatch<Registers> batch = proxy.batch();
    for (int i = 0; i < values.length; i++) {
      batch.set(Registers.at(proxy, EIGHT[i]), values[i]);
    }
    return batch.writeAsync();
  }

  @Test
  void blockingAndAsyncCallsKeepTheirOrder() {
    openSerial();
    DeviceProxy<Registers> proxy = Registers.proxy(master.unit(1), 0, 10, 20);
    CompletableFuture<Registers> before = Registers.async(proxy).readAll();
    CompletableFuture<?> first = Registers.async(proxy).set(Registers.at(proxy, 20), 1);
    proxy.set(Registers.at(proxy, 20), 2);
    assertThat(first).isCompleted();
    assertThat(before.join().at(20)).isEqualTo(20);
    assertThat(requests())
        .containsExactly("1 reads 0", "1 reads 10", "1 reads 20", "1 writes 1", "1 writes 2");
  }

  @Test
  void readsAndPollsWaitForAnAsyncBatchButOtherUnitsDoNot() {
    openSerial();
    device = request -> 600;
    CompletableFuture<?> batch = batch(master.unit(1), 1, 2);
    CompletableFuture<int[]> read = read(master.unit(1).withTimeout(ofSeconds(5)), 10);
    Poll<Registers> poll = poll(1, 60_000, 10);
    assertAllSucceed(batch, read(master.unit(2), 5), read);
    passUntil(() -> poll.latest().isPresent());
    assertThat(requests())
        .containsExactly("1 writes 1", "2 reads 5", "1 writes 2", "1 reads 10", "1 reads 10");
    assertThat(read.join()).containsExactly(2);
  }

  @Test
  void aCallThatWaitsForALongBatchEndsByItsDeadlineUnsent() {
    openSerial();
    device = request -> 900;
    CompletableFuture<?> batch = batch(master.unit(1), 1, 2, 3, 4, 5);
    CompletableFuture<?> write = write(master.unit(1), 9);
    Poll<Registers> poll = poll(1, 60_000, 40);
    assertThat(failureOf(read(master.unit(1), 0)))
        .hasMessageContaining("for earlier writes to its unit");
    assertThat(failureOf(write).isOutcomeUnknown()).isFalse();
    assertThat(millis()).isBetween(3000L, 3002L);
    assertAllSucceed(batch);
    passUntil(() -> poll.latest().isPresent());
    assertThat(poll.latest().orElseThrow().model().value().at(40)).as("a poll waits").isEqualTo(5);
    assertThat(asked).hasSize(6);
  }

  @Test
  void anotherThreadsBlockingBatchHoldsAReadForHalfItsTimeAndAWriteForAllOfIt() {
    openSerial();
    device = request -> 200;
    DeviceProxy<Registers> proxy = Registers.proxy(master.unit(1), EIGHT);
    WriteBatch<Registers> batch = proxy.batch();
    IntStream.of(EIGHT).forEach(address -> batch.set(Registers.at(proxy, address), address));
    List<CompletableFuture<?>> others = new ArrayList<>();
    world.after(MS, () -> others.add(read(master.unit(1).withTimeout(ofSeconds(1)), 99)));
    world.after(2 * MS, () -> others.add(write(master.unit(1), 99)));
    batch.write();
    assertAllSucceed(others.toArray(CompletableFuture<?>[]::new));
    assertThat(timesOf(request -> !request.isWrite()).get(0)).isBetween(300L, 700L);
    assertThat(requests()).endsWith("1 writes 70", "1 writes 99");
  }

  @ParameterizedTest
  @CsvSource({"600, 1500, 600", "100, 1400, 700"})
  void anAsyncWriteWaitsForASlowReadOnlyWhileItHasTime(int millis, int timeout, long sentAt) {
    openSerial(builder -> builder.timeout(ofMillis(timeout)));
    device = request -> request.unit() == 1 ? millis : 1;
    assertThat(valueOf(1, 0)).isZero();
    long began = millis();
    DeviceProxy<Registers> proxy = Registers.proxy(master.unit(1), EIGHT);
    CompletableFuture<?> all = Registers.async(proxy).readAll();
    assertAllSucceed(
        Registers.async(proxy).set(Registers.at(proxy, 0), 1), write(master.unit(2), 2), all);
    assertThat(timesOf(request -> request.unit() == 2).get(0) - began).isLessThan(2 * millis + 20);
    assertThat(timesOf(request -> request.isWrite() && request.unit() == 1).get(0) - began)
        .isBetween(sentAt, sentAt + 110);
  }

  @Test
  void anAsyncBatchLetsAnEarlierReadFinishButNotALaterOneNorAnotherUnits() {
    openSerial();
    CompletableFuture<?> other = Registers.async(Registers.proxy(master.unit(2), EIGHT)).readAll();
    AsyncProxy<Registers> async = Registers.async(Registers.proxy(master.unit(1), 0, 10, 20));
    CompletableFuture<Registers> before = async.readAll();
    CompletableFuture<?> batch = batch(master.unit(1), 1, 2, 3);
    CompletableFuture<Registers> after = async.readAll();
    assertAllSucceed(before, batch);
    assertThat(other).isNotDone();
    assertThat(List.of(before.join().at(20), finish(after).join().at(0))).containsExactly(20, 1);
    assertThat(millis()).isLessThan(500);
  }

  @Test
  void anUrgentCallPassesOtherUnitsAndPollsButNoWriteToItsOwnUnit() {
    openSerial();
    assertAllSucceed(
        read(master.unit(3), 0),
        write(master.unit(2), 1),
        write(master.unit(1).withLowPriority(), 2),
        read(master.unit(1), 5),
        batch(master.unit(1), 3, 4),
        write(master.unit(1), 5),
        write(master.unit(1).urgent(), 6),
        read(master.unit(1).urgent(), 0));
    assertThat(requests())
        .filteredOn(request -> request.startsWith("1 writes") || request.equals("1 reads 0"))
        .containsExactly(
            "1 writes 2", "1 writes 3", "1 writes 4", "1 writes 5", "1 writes 6", "1 reads 0");
    assertThat(requests())
        .startsWith("3 reads 0", "1 writes 2")
        .endsWith("2 writes 1", "1 reads 5");
  }

  @Test
  void anUrgentCallFollowsABroadcastAndTheWritesBeforeThat() {
    openSerial();
    assertAllSucceed(
        read(master.unit(3), 0),
        read(master.unit(3), 1),
        batch(master.unit(2), 1, 2),
        batch(master.broadcast(), 3, 4),
        write(master.unit(2), 5),
        write(master.unit(1).urgent(), 6));
    assertThat(requests())
        .containsExactly(
            "3 reads 0",
            "2 writes 1",
            "2 writes 2",
            "0 writes 3",
            "3 reads 1",
            "0 writes 4",
            "1 writes 6",
            "2 writes 5");
  }

  @Test
  void anUrgentCallStaysBehindAWriteThatIsRepeated() {
    openTcp(builder -> builder.busyRetries(1).maxInFlight(4));
    refusal = request -> asked.size() == 1 ? 6 : 0;
    CompletableFuture<?> first = write(master.unit(1), 1);
    pass(1);
    assertAllSucceed(
        read(master.unit(1).urgent(), 0), write(master.unit(2), 2), read(master.unit(3), 0), first);
    assertThat(requests())
        .containsExactly("1 writes 1", "3 reads 0", "1 writes 1", "1 reads 0", "2 writes 2");
  }

  @Test
  void aNormalCallPassesABatchOfLowPriorityButALowOneDoesNot() {
    openSerial();
    ModbusUnit low = master.unit(1).withLowPriority();
    CompletableFuture<?> batch = batch(low, 1, 2, 3);
    pass(5);
    assertAllSucceed(write(low, 4), write(master.unit(1), 9), batch);
    assertThat(requests())
        .containsExactly("1 writes 1", "1 writes 9", "1 writes 2", "1 writes 3", "1 writes 4");
  }

  @Test
  void aCallerWhoNeverPausesLeavesLowPriorityEveryOtherTurn() {
    openSerial();
    CompletableFuture<?> first = read(master.unit(1), 1);
    pass(1);
    CompletableFuture<?> low = read(master.unit(2).withLowPriority(), 2);
    CompletableFuture<?> next = first.thenCompose(done -> read(master.unit(1), 3));
    assertAllSucceed(next, low);
    assertThat(requests()).containsExactly("1 reads 1", "2 reads 2", "1 reads 3");
  }

  @Test
  void aFullQueueRefusesNewCallsButNoUrgentOneAndNoPartOfABatch() {
    openSerial(builder -> builder.maxQueued(2));
    CompletableFuture<?> batch = batch(master.unit(1), 1, 2);
    pass(1);
    CompletableFuture<?> cancelled = write(master.unit(1), 7);
    CompletableFuture<?> third = write(master.unit(1), 3);
    cancelled.cancel(false);
    CompletableFuture<?> fourth = write(master.unit(1), 4);
    Poll<Registers> poll = poll(3, 60_000, 0);
    assertThat(failureOf(write(master.unit(1), 8)))
        .isInstanceOf(QueueFullException.class)
        .hasMessageContaining("2 calls are already waiting");
    List<CompletableFuture<?>> urgent =
        Stream.<CompletableFuture<?>>generate(() -> read(master.unit(2).urgent(), 0))
            .limit(3)
            .toList();
    assertThat(failureOf(urgent.get(2))).isInstanceOf(QueueFullException.class);
    assertAllSucceed(batch, third, fourth, urgent.get(0), urgent.get(1));
    passUntil(() -> poll.latest().isPresent());
    assertThat(poll.latest().orElseThrow().quality()).isEqualTo(Quality.GOOD);
    assertThat(requests()).doesNotContain("1 writes 7", "1 writes 8");
  }

  @Test
  void aCancelledBatchSendsNoMoreAndHoldsNothingUp() {
    openSerial();
    CompletableFuture<?> batch = batch(master.unit(1), 1, 2, 3);
    CompletableFuture<?> next = write(master.unit(1), 4);
    pass(5);
    batch.cancel(false);
    assertAllSucceed(next);
    assertThat(requests()).containsExactly("1 writes 1", "1 writes 4");
    assertThat(millis()).isLessThan(60);
  }

  @Test
  void callsToAPausedUnitHoldUpWritesAndBroadcastsButNoOtherRead() {
    openSerial(builder -> builder.pauseAfterTimeout(ofSeconds(1)));
    device = request -> asked.size() == 1 ? SILENCE : 20;
    assertThat(valueOf(1, 0)).isEqualTo(-1);
    assertAllSucceed(
        write(master.unit(1), 1),
        write(master.unit(2), 2),
        read(master.unit(2), 0),
        read(master.unit(3), 0),
        write(master.broadcast(), 3),
        read(master.unit(4), 0));
    assertThat(requests())
        .containsExactly(
            "1 reads 0",
            "3 reads 0",
            "1 writes 1",
            "2 writes 2",
            "2 reads 0",
            "0 writes 3",
            "4 reads 0");
  }

  @Test
  void onlyCallsThatWaitCountTowardsTheLimit() {
    openTcp(builder -> builder.maxQueued(2).timeout(ofSeconds(60)));
    device = request -> 5000;
    ModbusUnit unit = master.unit(1);
    CompletableFuture<?> running = read(unit, 0);
    pass(1);
    Poll<Registers> expiring =
        SimulatedPollers.open(world.host)
            .poll(Registers.proxy(unit.withTimeout(ofSeconds(1)), 0), ofSeconds(60))
            .start();
    passUntil(() -> expiring.latest().isPresent());
    poll(2, 60_000, 0);
    pass(1);
    CompletableFuture<Void> cancelled = batch(unit, 1, 2);
    List<CompletableFuture<?>> waiting = new ArrayList<>(List.of(read(unit.withLowPriority(), 1)));
    pass(1);
    assertThat(failureOf(read(unit, 2))).isInstanceOf(QueueFullException.class);
    cancelled.cancel(false);
    waiting.add(read(unit, 3));
    assertThat(failureOf(read(unit, 4))).isInstanceOf(QueueFullException.class);
    assertAllSucceed(running, waiting.get(0), waiting.get(1));
  }

  @Test
  void aWriteOfLowPriorityThatIsRepeatedStaysAheadOfNewerOnes() {
    openTcp(builder -> builder.busyRetries(1));
    refusal = request -> asked.size() == 1 ? 6 : 0;
    CompletableFuture<?> first = write(master.unit(1).withLowPriority(), 1);
    pass(1);
    assertAllSucceed(write(master.unit(1), 2), first);
    assertThat(requests()).containsExactly("1 writes 1", "1 writes 1", "1 writes 2");
  }

  /** Sets a bit of register 0 through a new proxy, by reading, modifying and writing it. */
  private CompletableFuture<Void> setBit(int bit) {
    Shape<boolean[]> shape = Shape.ofClass(() -> new boolean[1]);
    shape.field(
        Field.holdingRegister(
            "flag", 0, Format.of(DataType.UINT16, Endianness.BIG_ENDIAN).bits(bit, 1).toBoolean()),
        model -> model[0],
        (model, value) -> model[0] = value);
    Layout<boolean[]> layout = Layout.builder("Flags", shape).maskWrite(false).build();
    return new DeviceProxy<>(layout, master.unit(1), 0) {}.batch()
        .set(layout.point("flag"), true)
        .writeAsync();
  }

  @Test
  void theBitsOfTwoProxiesAreModifiedOneAfterTheOther() {
    openSerial();
    registers.put(0, 0x100);
    assertAllSucceed(setBit(0), setBit(1));
    assertThat(requests())
        .containsExactly("1 reads 0", "1 writes 257", "1 reads 0", "1 writes 259");
  }

  @ParameterizedTest
  @CsvSource({"0, true, 2", "1, false, 2", "1, true, 1"})
  void onlyAWriteThatMayBeRepeatedKeepsTheNextCallFromJoiningIt(
      int retries, boolean firstWrites, int sent) {
    openTcp(builder -> builder.maxInFlight(2).writeRetries(retries));
    CompletableFuture<?> first = firstWrites ? write(master.unit(1), 1) : read(master.unit(1), 0);
    CompletableFuture<?> second = write(master.unit(1), 2);
    pass(5);
    assertThat(asked).hasSize(sent);
    assertAllSucceed(first, second);
  }

  @Test
  void theReadOfAModifyingWriteIsNoMoreRefusedThanTheWrite() {
    openTcp(builder -> builder);
    device = request -> request.unit() == 1 ? SILENCE : 20;
    assertThat(IntStream.of(1, 2, 1, 2, 1).map(unit -> valueOf(unit, 0)))
        .containsExactly(-1, 0, -1, 0, -1);
    assertThat(failureOf(read(master.unit(1), 0))).hasMessageContaining("left alone");
    device = request -> 20;
    assertAllSucceed(setBit(0));
  }
}
