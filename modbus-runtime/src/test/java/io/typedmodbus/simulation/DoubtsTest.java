package io.typedmodbus.simulation;

import static io.typedmodbus.simulation.World.MS;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.line.Medium;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.poll.Poll;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Registers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How long a master on RTU waits when a reply may be a late one or a duplicate, and for what. */
class DoubtsTest extends ScriptedBus {
  @BeforeEach
  void meetTheUnit() {
    openSerial();
    assertThat(millisToRead(0)).isLessThan(25);
    pass(1000);
  }

  private CompletableFuture<Boolean> writeMultiple(ModbusUnit unit, int value) {
    return unit.sendAsync(Requests.writeMultipleRegisters(0, value));
  }

  private void loseWrite(int value) {
    device = request -> SILENCE;
    assertThat(failureOf(writeMultiple(master.unit(1), value)).isOutcomeUnknown()).isTrue();
    device = request -> 20;
  }

  @Test
  void aDoubtfulReadIsAskedAgainOnceAndThenAllIsForgotten() {
    loseRead(1);
    pass(1000);
    assertThat(millisToRead(2)).isBetween(540L, 550L);
    assertThat(requests()).endsWith("1 reads 2", "1 reads 2");

    assertThat(millisToRead(4)).isLessThan(25);
  }

  @Test
  void theSameAnswerTwiceIsBelievedEvenFromAUnitThatHasSlowedDown() {
    loseRead(1);
    device = request -> 200;
    assertThat(millisToRead(2)).isBetween(1900L, 1910L);
    // The first reply to follow may still be a copy.
    assertThat(millisToRead(3)).isBetween(650L, 660L);
    assertThat(millisToRead(4)).isLessThan(205);
  }

  @Test
  void twoDifferentAnswersAreNotBelieved() {
    loseRead(1);
    loseRead(2);
    device = request -> asked.size() > 5 ? 200 : SILENCE;
    sendValue(1200, 1);
    sendValue(1900, 2);
    assertThat(List.of(valueOf(1, 3), valueOf(1, 4))).containsExactly(3, 4);
  }

  @Test
  void aCopyOfADoubtfulReplyProvesNothing() {
    loseRead(1);
    pass(1000);
    device = request -> 600;
    sendValue(200, 1);
    sendValue(300, 1);
    assertThat(millisToRead(2)).isBetween(600L, 605L);

    // The wait for another reply begins again with the copy.
    loseRead(1);
    pass(1000);
    asked.clear();
    device = request -> 1500;
    sendValue(20, 1);
    sendValue(1000, 1);
    assertThat(valueOf(1, 2)).isEqualTo(2);
    assertThat(asked).hasSize(1);
  }

  @Test
  void aReplyOfAnotherShapeShowsThatNothingMoreIsOwed() {
    loseRead(1);
    assertAllSucceed(write(master.unit(1), 0));
    pass(1000);
    assertThat(millisToRead(2)).isLessThan(25);
  }

  @Test
  void afterALateReplyHasServedTheSameRequestItsOwnIsLetPass() {
    loseRead(1);
    pass(1000);
    device = request -> asked.size() == 3 ? 300 : 20;
    sendValue(20, 1);
    assertThat(millisToRead(1)).isLessThan(25);
    assertThat(millisToRead(2)).isBetween(520L, 525L);
  }

  @Test
  void aUnitThatIsNotOnTimeMayOweThatReplyForLonger() {
    loseRead(1);
    pass(1000);
    device = request -> asked.size() == 3 ? 2000 : 1200;
    sendValue(300, 1);
    assertThat(millisToRead(1)).isBetween(300L, 305L);
    assertThat(valueOf(1, 2)).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({"29, true", "32, false"})
  void aReplyIsOnTimeWithinAQuarterAndFiveMilliseconds(int millis, boolean onTime) {
    loseWrite(1);
    device = request -> millis;
    assertThat(failureOf(writeMultiple(master.unit(1), 2)))
        .hasMessageContaining("may have been the late one");
    assertThat(finish(writeMultiple(master.unit(1), 3)).isCompletedExceptionally())
        .isEqualTo(!onTime);
  }

  @Test
  void aUnitThatWorksThroughOldRequestsIsLeftAloneUntilItHasCaughtUp() {
    IntStream.range(0, 3).forEach(i -> loseRead(1));
    pass(1000);
    device = request -> asked.size() == 5 ? SILENCE : 20;
    sendValue(20, 1);
    assertThat(millisToRead(1)).isLessThan(25);
    sendValue(480, 1);
    sendValue(560, 1);
    sendValue(640, 1);
    assertThat(millisToRead(2)).isBetween(660L, 700L);
  }

  @Test
  void aLateBusyReplyToAnEarlierWriteDoesNotHaveTheSameWriteRepeated() {
    openSerial(builder -> builder.busyRetries(1));
    loseWrite(1);
    pass(1000);
    asked.clear();
    send(10, Hex.rtu("01 90 06"));
    device = request -> 100;
    assertAllSucceed(writeMultiple(master.unit(1), 1));
    assertThat(asked).hasSize(1);
  }

  @Test
  void theRepeatOfALostWriteIsConfirmedAtOnce() {
    loseWrite(1);
    pass(1000);
    assertThat(passUntil(writeMultiple(master.unit(1), 1)::isDone)).isLessThan(25);
  }

  @ParameterizedTest
  @CsvSource({"false, 3, 2, 25", "false, 16, 2900, 3001", "true, 16, 2, 25"})
  void whileASlowUnitIsInDoubtOnlySomeCallsGoOut(
      boolean urgent, int function, long least, long most) {
    device = request -> 2000;
    assertThat(valueOf(1, 0)).isZero();
    loseWrite(1);
    pass(5000);
    assertThat(failureOf(writeMultiple(master.unit(1), 2)).isOutcomeUnknown()).isTrue();
    pass(100);
    asked.clear();
    ModbusUnit unit = urgent ? master.unit(1).urgent() : master.unit(1);
    CompletableFuture<?> next = function == 3 ? read(unit, 5) : writeMultiple(unit, 3);
    assertThat(passUntil(() -> next.isDone() || !asked.isEmpty()) + 2).isBetween(least, most + 2);
  }

  @ParameterizedTest
  @CsvSource({"-1, 20, 1000", "-1, 2000, 500", "-1, 2500, 0", "0, 20, 0", "1500, 2000, 1500"})
  void thePauseAfterATimeOutLeavesASlowUnitItsTime(int chosen, int millis, long pause) {
    openSerial(builder -> chosen < 0 ? builder : builder.pauseAfterTimeout(ofMillis(chosen)));
    device = request -> millis;
    assertThat(valueOf(1, 0)).isZero();
    loseRead(1);
    asked.clear();
    poll(1, 60_000, 2);
    assertThat(passUntil(() -> !asked.isEmpty())).isBetween(pause - 5, pause + 5);
  }

  @ParameterizedTest
  @CsvSource({"5900, true", "6200, false"})
  void aLateReplyShowsHowSlowItsUnitIsUpToTwoTimeOuts(int millis, boolean learnt) {
    device = request -> request.unit() == 2 ? 2000 : asked.size() == 2 ? millis : 20;
    assertThat(valueOf(1, 1)).isEqualTo(-1);
    pass(5000);
    // A call is not sent with less time left than its unit is thought to need.
    CompletableFuture<?> ahead = read(master.unit(2), 0);
    assertThat(valueOf(1, 2)).isEqualTo(learnt ? -1 : 2);
    assertThat(ahead).isCompleted();
  }

  @ParameterizedTest
  @CsvSource({"RTU, 1, 3000", "RTU, 2, 70", "ASCII, 1, 3000", "ASCII, 2, 3000"})
  void aDamagedReplyEndsACallOnlyIfNoOtherIsOwed(Framing framing, int debtor, long millis) {
    open(Medium.SERIAL, framing, builder -> builder);
    device = request -> SILENCE;
    assertThat(valueOf(debtor, 1)).isEqualTo(-1);
    pass(1000);
    String good = Hex.frame(framing, 0, "01 03 02 0000");
    send(
        20, framing == Framing.RTU ? good.substring(0, 10) + "FFFF" : good.replace("4641", "4642"));
    assertThat(passUntil(read(master.unit(1), 2)::isDone)).isBetween(millis - 1, millis + 3);
  }

  @Test
  void afterADamagedReplyTheNextIsCheckedForACopy() {
    device = request -> asked.size() == 3 ? SILENCE : 20;
    assertThat(millisToRead(1)).isLessThan(25);
    send(5, "01 03 02 0000 FFFF");
    assertThat(valueOf(1, 2)).isEqualTo(-1);
    sendValue(5, 2);
    assertThat(valueOf(1, 3)).isEqualTo(3);
  }

  @Test
  void aReplyThatWasCutShortIsNoLongerOwed() {
    device = request -> asked.size() == 2 ? SILENCE : 20;
    send(20, "01 03 02");
    assertThat(failureOf(read(master.unit(1), 1))).hasMessageContaining("cut short after 3 bytes");
    assertThat(millisToRead(2)).isLessThan(25);
  }

  @ParameterizedTest
  @ValueSource(strings = {"01", "late"})
  void butOneByteOrAnotherDebtLeavesItOwed(String what) {
    if (what.equals("late")) {
      loseRead(7);
      pass(1000);
    }
    device = request -> SILENCE;
    send(20, what.equals("01") ? what : "01 03 02");
    assertThat(valueOf(1, 1)).isEqualTo(-1);
    device = request -> 20;
    assertThat(millisToRead(2)).isGreaterThan(1000);
  }

  @Test
  void aReplyThatMayBeADuplicateIsTakenAtTheDeadline() {
    registers.putAll(Map.of(1, 7, 2, 7));
    assertThat(valueOf(1, 1)).isEqualTo(7);
    CompletableFuture<int[]> hasty = read(master.unit(1).withTimeout(ofMillis(60)), 2);
    assertThat(passUntil(hasty::isDone)).isBetween(59L, 61L);
    assertThat(hasty.join()).containsExactly(7);
  }

  @Test
  void butNotIfASecondReplyHasBegun() {
    registers.putAll(Map.of(1, 7, 2, 7));
    assertThat(valueOf(1, 1)).isEqualTo(7);
    send(55, "01");
    assertThat(failureOf(read(master.unit(1).withTimeout(ofMillis(60)), 2))).isNotNull();
  }

  @Test
  void aRequestWhoseWireWasLostIsStillOwed() {
    device = request -> asked.size() == 2 ? SILENCE : 300;
    world.after(5 * MS, () -> wire().end(new IOException("unplugged")));
    assertThat(valueOf(1, 1)).isEqualTo(-1);
    pass(1000);
    sendValue(100, 1);
    assertThat(valueOf(1, 2)).isEqualTo(2);
  }

  @Test
  void soIsOneThatWasNotEchoedAndAConnectionIsReplacedForIt() {
    open(Medium.CONNECTION, Framing.RTU, MasterBuilder::echo);
    device = request -> SILENCE;
    assertThat(valueOf(1, 1)).isEqualTo(-1);
    pass(1);
    assertThat(wires).hasSize(3);
    device =
        request -> {
          send(1, Hex.of(request.frame().encode(Framing.RTU)));
          sendValue(10, 1);
          return 100;
        };
    assertThat(valueOf(1, 2)).isEqualTo(2);
  }

  @ParameterizedTest
  @EnumSource(names = {"SERIAL", "CONNECTION"})
  void soIsAPollThatGaveWay(Medium medium) {
    open(medium, Framing.RTU, builder -> builder);
    assertThat(valueOf(1, 0)).isZero();
    device = request -> request.address() == 1 ? SILENCE : 40;
    Poll<Registers> poll = poll(1, 60_000, 1);
    pass(5);
    int wiresBefore = wires.size();
    asked.clear();
    CompletableFuture<int[]> next = read(master.unit(1), 2);
    passUntil(() -> !asked.isEmpty());
    poll.close();
    sendValue(10, 1);
    assertThat(finish(next).join()).containsExactly(2);
    assertThat(wires).hasSize(wiresBefore + (medium == Medium.CONNECTION ? 1 : 0));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLateReplyFromBeforeAWriteDoesNotServeTheReadAfterIt(boolean broadcast) {
    loseRead(0);
    device = request -> SILENCE;
    assertThat(finish(write(broadcast ? master.broadcast() : master.unit(1), 7))).isDone();
    registers.put(0, 7);
    pass(1000);
    device = request -> 100;
    sendValue(20, 0);
    assertThat(valueOf(1, 0)).isEqualTo(7);
  }

  @Test
  void butOneFromBeforeAnotherKindOfReadDoes() {
    loseRead(0);
    device = request -> SILENCE;
    assertThat(failureOf(master.unit(1).sendAsync(Requests.readHoldingRegisters(0, 2))))
        .isNotNull();
    pass(1000);
    device = request -> 20;
    assertThat(millisToRead(0)).isLessThan(25);
  }

  @Test
  void aRepeatOfTheLastReplyIsCheckedOnlyRightAfterItAndOnlyNowAndThen() {
    registers.putAll(Map.of(1, 7, 2, 7));
    IntToLongFunction millisFor = address -> passUntil(read(master.unit(1), address)::isDone);
    assertThat(millisFor.applyAsLong(1)).isLessThan(25);
    assertThat(millisFor.applyAsLong(2)).as("a repeat").isBetween(110L, 115L);
    assertThat(millisFor.applyAsLong(1)).as("checked just now").isLessThan(25);
    pass(2000);
    assertThat(millisFor.applyAsLong(2)).as("after a pause").isLessThan(25);
    assertThat(millisFor.applyAsLong(2)).as("the same request").isLessThan(25);
    assertThat(millisToRead(3)).as("it may be shifted since the repeat").isBetween(110L, 115L);
    pass(2000);
    assertThat(millisFor.applyAsLong(2) + millisFor.applyAsLong(2)).isLessThan(50);
    pass(200);
    assertThat(millisToRead(3) + millisToRead(4)).as("a pause ends a shift").isLessThan(50);
  }

  @Test
  void readsWithoutAPauseAreCheckedEveryTenTimeOuts() {
    pass(100_000);
    List<Long> checkedAt = new ArrayList<>();
    for (int address = 1; millis() < 170_000; address++) {
      if (millisToRead(address) > 100) {
        checkedAt.add(millis() / 1000);
      }
    }
    assertThat(checkedAt).containsExactly(131L, 161L);
  }

  @Test
  void aUnitThatSpeedsUpIsWaitedForLessAndLess() {
    device = request -> 800;
    assertThat(valueOf(1, 0)).isZero();
    device = request -> 20;
    IntStream.range(1, 20).forEach(address -> assertThat(valueOf(1, address)).isEqualTo(address));
    loseRead(1);
    pass(1000);
    assertThat(millisToRead(2)).isBetween(540L, 550L);
  }

  @Test
  void aConfirmedReadEndsAllDebts() {
    IntStream.range(1, 5).forEach(this::loseRead);
    pass(1000);
    device = request -> 200;
    assertThat(valueOf(1, 5)).isEqualTo(5);
    pass(1000);
    assertThat(millisToRead(6)).isLessThan(205);
  }

  @Test
  void aUnitWhoseConfirmationIsInDoubtIsStillAlive() {
    loseWrite(1);
    assertThat(valueOf(2, 0)).isZero();
    assertThat(failureOf(writeMultiple(master.unit(1), 2)))
        .hasMessageContaining("may have been the late one");
    loseRead(1);
    assertThat(valueOf(2, 9)).isEqualTo(9);
    device = request -> 1500;
    pass(1000);
    assertThat(valueOf(1, 1)).isEqualTo(1);
  }

  @Test
  void thePauseAfterABriefProbeIsBriefToo() {
    device = request -> request.unit() == 1 ? SILENCE : 20;
    assertThat(IntStream.of(1, 2, 1, 2, 1).map(unit -> valueOf(unit, 0)))
        .containsExactly(-1, 0, -1, 0, -1);
    assertThat(valueOf(2, 0)).isZero();
    asked.clear();
    assertThat(write(master.unit(1), 1)).isNotDone();
    assertThat(passUntil(() -> !asked.isEmpty())).isBetween(25L, 45L);
  }
}
