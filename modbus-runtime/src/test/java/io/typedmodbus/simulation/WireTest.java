package io.typedmodbus.simulation;

import static io.typedmodbus.simulation.World.MS;
import static io.typedmodbus.simulation.World.SECOND;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.line.Medium;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.support.Hex;
import java.io.EOFException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** When a master reads and writes its wire, and when it gives the wire up. */
class WireTest extends ScriptedBus {

  /** The connection has ended, but the master has not been told. */
  @ParameterizedTest
  @CsvSource({"0, true, true", "0, false, false", "1, false, true"})
  void aClosedConnectionIsNoticedBeforeSendingExceptForAReadRightAfterAReply(
      int idleMillis, boolean writes, boolean noticed) {
    openTcp(builder -> builder);
    pass(1000);
    assertThat(valueOf(1, 0)).isZero();
    pass(idleMillis);
    wire().end(new EOFException("closed while idle"));
    CompletableFuture<?> call = writes ? write(master.unit(1), 1) : read(master.unit(1), 1);
    assertThat(finish(call).isCompletedExceptionally()).isEqualTo(!noticed);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5000})
  void repliesThatCameBeforeTheRequestAreDiscardedHoweverMany(int count) {
    open(Medium.CONNECTION, Framing.RTU, builder -> builder);
    assertThat(valueOf(1, 0)).isZero();
    wire().arrive(Hex.bytes(Hex.rtu("01 03 02 004D").repeat(count)));
    assertThat(millisToRead(2)).isBetween(count == 1 ? 20L : 120L, count == 1 ? 21L : 121L);
  }

  @Test
  void aFloodDoesNotDelayARequestThatHasATransactionId() {
    openTcp(builder -> builder);
    pass(10);
    wire().arrive(Hex.bytes(Hex.mbap(999, "01 03 02 004D").repeat(5000)));
    assertThat(millisToRead(2)).isLessThan(25);
  }

  @Test
  void halfAReplyFromBeforeTheRequestIsNotJoinedWithWhatFollows() {
    openSerial();
    assertThat(valueOf(1, 0)).isZero();
    pass(1000);
    String old = Hex.rtu("01 03 02 004D");
    send(0, old.substring(0, 8));
    pass(5);
    send(5, old.substring(8));
    assertThat(valueOf(1, 2)).isEqualTo(2);
  }

  @Test
  void aLateReplyBehindNoiseIsFoundBeforeTheNextRequestLeaves() {
    openSerial();
    loseRead(1);
    pass(1000);
    send(0, "01 03 FA" + Hex.rtu("01 03 02 0001"));
    pass(5);
    assertThat(millisToRead(2)).isLessThan(25);
  }

  @Test
  void noiseThatLooksLikeALongFrameEndsWithSilence() {
    openSerial();
    send(10, "02 03 FA");
    assertThat(millisToRead(2)).isBetween(70L, 73L);
  }

  @Test
  void aReplyThatHasBegunInTimeMayEndAtItsBaudRateButNotTrickleOn() {
    port = "1200";
    for (int bytesEvery : List.of(9, 70)) {
      openSerial(builder -> builder.responseTimeout(ofMillis(100)).timeout(ofSeconds(20)));
      device = request -> SILENCE;
      byte[] reply = Hex.bytes(Hex.rtu("01 03 C8" + "0000".repeat(100)));
      IntStream.range(0, reply.length)
          .forEach(i -> send(150 + (long) i * bytesEvery, Hex.of(new byte[] {reply[i]})));
      CompletableFuture<?> call = master.unit(1).sendAsync(Requests.readHoldingRegisters(0, 100));
      assertThat(passUntil(call::isDone))
          .isBetween(bytesEvery == 9 ? 1980L : 2500L, bytesEvery == 9 ? 1990L : 2620L);
      assertThat(call.isCompletedExceptionally()).isEqualTo(bytesEvery != 9);
      pass(20_000);
    }
  }

  @Test
  void aReplyThatStopsIsWaitedForUntilTheLineIsSilent() {
    openSerial(builder -> builder.responseTimeout(ofMillis(100)));
    device = request -> SILENCE;
    send(90, "01 03 02");
    assertThat(passUntil(read(master.unit(1), 0)::isDone)).isBetween(139L, 142L);
    send(1000, "FF FF FF FF FF FF");
    pass(900);
    assertThat(passUntil(read(master.unit(2), 0)::isDone)).isLessThan(152);
  }

  @Test
  void requestsThatMayGoTogetherShareAWriteOfLimitedSize() {
    unplugged = true;
    openTcp(builder -> builder.maxInFlight(200));
    unplugged = false;
    CompletableFuture<?>[] reads =
        IntStream.range(0, 100)
            .mapToObj(address -> read(master.unit(1), address))
            .toArray(CompletableFuture<?>[]::new);
    assertAllSucceed(reads);
    assertThat(wire().writeSizes).containsExactly(86 * 12, 14 * 12);
  }

  @Test
  void noRequestJoinsOneThatIsStuck() {
    openTcp(builder -> builder.maxInFlight(2));
    wire().block(SECOND);
    CompletableFuture<?> first = read(master.unit(1), 0);
    pass(10);
    assertThat(failureOf(write(master.unit(1).withTimeout(ofMillis(100)), 1)))
        .hasMessageContaining("Nothing was sent");
    assertAllSucceed(first);
  }

  @ParameterizedTest
  @CsvSource({"CONNECTION, 3000, 2800, 3000", "SERIAL, 3000, 2800, 3550", "SERIAL, 400, 300, 550"})
  void aStuckWireIsGivenUpAtTheDeadlineButAPortGetsAMoment(
      Medium medium, int timeout, int waited, long givenUpAt) {
    open(medium, Framing.TCP, builder -> builder.timeout(ofMillis(timeout)));
    device = request -> request.unit() == 2 ? waited : 20;
    world.after(MS / 2, () -> wire().block(60 * SECOND));
    CompletableFuture<?> ahead = read(master.unit(2), 0);
    CompletableFuture<?> write = write(master.unit(1), 1);
    assertThat(passUntil(() -> wires.size() == 2)).isBetween(givenUpAt - 1, givenUpAt + 6);
    assertThat(failureOf(write).isOutcomeUnknown()).isTrue();
    assertThat(ahead).isCompleted();
  }

  @Test
  void aMalformedReplyCostsItsConnectionAndLeavesNothingBehind() {
    openTcp(builder -> builder);
    device = request -> asked.size() == 1 ? SILENCE : 20;
    send(20, "0001 0000 0005 01 04 02 002A 0002 0000");
    assertThat(valueOf(1, 0)).isEqualTo(-1);
    assertThat(millisToRead(1)).isLessThan(25);
    assertThat(wires).hasSize(2);
  }

  @Test
  void theAdviceForAPipelinedCallComesFromItsOwnReply() {
    openTcp(builder -> builder.maxInFlight(2));
    device = request -> request.address() == 999 ? SILENCE : 5;
    CompletableFuture<?> slow = read(master.unit(1), 999);
    IntStream.range(0, 100).forEach(address -> assertThat(valueOf(1, address)).isEqualTo(address));
    send(1, "0001 0000 0005");
    send(2, "02 03 02 002A");
    assertThat(failureOf(slow)).hasMessageContaining("tolerate(Quirk.UNIT_ID)");
  }

  @Test
  void callsThatTimeOutTogetherAreAllEnded() {
    openTcp(builder -> builder.maxInFlight(3).responseTimeout(ofMillis(100)));
    device = request -> SILENCE;
    List<CompletableFuture<int[]>> reads =
        IntStream.range(0, 3).mapToObj(address -> read(master.unit(1), address)).toList();
    pass(102);
    assertThat(reads).allMatch(CompletableFuture::isCompletedExceptionally);
    assertThat(wires).as("they count as one silence").hasSize(1);
  }

  @Test
  void anIdThatIsOwedIsNotUsedAgainUntilItsReplyHasCome() {
    open(Medium.DATAGRAM, Framing.TCP, builder -> builder);
    device = request -> asked.size() <= 2 ? SILENCE : 0;
    assertThat(valueOf(1, 0) + valueOf(1, 0)).isEqualTo(-2);
    send(0, Hex.mbap(2, "01 03 02 0000"));
    IntStream.range(2, 0xFFFF).forEach(i -> valueOf(1, 0));
    asked.clear();
    device = request -> 1;
    assertThat(valueOf(1, 5)).isEqualTo(5);
    assertThat(asked.get(0).frame().id()).isEqualTo(2);
  }

  @Test
  void aModemsGreetingIsDroppedAndItsNewestConnectionCounts() {
    Runnable dialIn = openListening(builder -> builder.timeout(ofSeconds(1)));
    assertThat(failureOf(read(master.unit(1), 0)))
        .hasMessageContaining("for the device to dial in");
    dialIn.run();
    pass(1);
    String greeting = Hex.of("IMEI:0123456789".getBytes(StandardCharsets.US_ASCII));
    send(0, greeting);
    pass(1);
    assertThat(wire().unread()).isZero();
    assertThat(millisToRead(1)).isLessThan(25);
    wire().arrive(Hex.bytes(greeting.repeat(2000)));
    assertThat(millisToRead(2)).isBetween(120L, 125L);

    device = request -> SILENCE;
    IntStream.range(0, 4).forEach(address -> valueOf(1, address));
    assertThat(wires).as("silence does not cost the connection").hasSize(1);
    send(5, greeting);
    assertThat(failureOf(read(master.unit(1), 0)))
        .hasMessageContaining("if it is a modem's greeting, set pauseAfterConnect");
    pass(10_000);
    assertThat(wires).hasSize(1);

    dialIn.run();
    CompletableFuture<?> write = write(master.unit(1), 1);
    pass(5);
    dialIn.run();
    assertThat(failureOf(write)).hasMessageContaining("the device dialled in anew");
    device = request -> 20;
    assertThat(millisToRead(3)).isLessThan(25);
    assertThat(wires).hasSize(3);
  }

  @Test
  void aNewConnectionOwesNoIds() {
    openTcp(builder -> builder);
    device = request -> SILENCE;
    world.after(10 * MS, () -> wire().end(new IOException("reset")));
    assertThat(valueOf(1, 0)).isEqualTo(-1);
    send(20, Hex.mbap(1, "01 03 02 0000"));
    assertThat(failureOf(read(master.unit(1), 0))).hasMessageContaining("transaction id 1, not 2");
  }

  @Test
  void theRealReplyAfterAMalformedOneIsNotHeldAgainstTheNextCall() {
    open(Medium.DATAGRAM, Framing.TCP, builder -> builder);
    device = request -> SILENCE;
    send(20, Hex.mbap(1, "01 04 02 0000"));
    send(40, Hex.mbap(1, "01 03 02 0000"));
    assertThat(valueOf(1, 0)).isEqualTo(-1);
    assertThat(failureOf(read(master.unit(1), 0))).isInstanceOf(ModbusTimeoutException.class);
  }

  @ParameterizedTest
  @CsvSource({"1, 990, 2", "2, 20, 2", "2, 990, 1"})
  void aReplyThatStopsInMidFrameCostsItsConnectionUnlessOthersMayStillCome(
      int calls, int millis, int opened) {
    openTcp(builder -> builder.maxInFlight(2).responseTimeout(ofSeconds(1)));
    device = request -> SILENCE;
    CompletableFuture<?> first = read(master.unit(1), 0);
    if (calls == 2) {
      assertThat(read(master.unit(1).withTimeout(ofSeconds(10)), 1)).isNotDone();
    }
    send(millis, "0001 0000 0005 01");
    assertThat(finish(first)).isCompletedExceptionally();
    pass(5);
    assertThat(wires).hasSize(opened);
  }
}
