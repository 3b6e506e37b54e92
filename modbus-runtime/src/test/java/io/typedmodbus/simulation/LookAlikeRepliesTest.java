package io.typedmodbus.simulation;

import static io.typedmodbus.simulation.World.MS;
import static io.typedmodbus.simulation.World.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.SerialSettings;
import io.typedmodbus.link.line.Medium;
import io.typedmodbus.link.wire.Route;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.master.Quirk;
import io.typedmodbus.master.SimulatedMasters;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.support.Hex;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which replies a master can tell from the right one and which it cannot, in virtual time. */
class LookAlikeRepliesTest {
  private static final int FAILED = -1;

  private final World world = new World(1, false);
  private final List<Long> askedAt = new ArrayList<>();
  private final List<End> wires = new ArrayList<>();
  // Hears the address of each request.
  private IntConsumer device = address -> {};
  private ModbusUnit unit;

  private void open(Medium medium, Framing framing, UnaryOperator<MasterBuilder> settings) {
    Route route =
        new Route(
            "device",
            medium,
            null,
            medium == Medium.SERIAL ? SerialSettings.parse("9600") : null,
            deadline -> {
              End wire = new End(world, medium, "master");
              wire.onWrite =
                  bytes -> {
                    askedAt.add(world.now());
                    device.accept(Frame.split(framing, bytes).get(0).word(1));
                  };
              wires.add(wire);
              return wire;
            });
    unit =
        SimulatedMasters.open(settings.apply(SimulatedMasters.builder(route, framing)), world.host)
            .unit(1);
  }

  private void openSerial() {
    open(Medium.SERIAL, Framing.RTU, builder -> builder);
  }

  private void send(long millis, String frame) {
    world.after(millis * MS, () -> wires.get(wires.size() - 1).arrive(Hex.bytes(frame)));
  }

  private void reply(long millis, int value) {
    send(millis, Hex.rtu("01 03 02 %04X".formatted(value)));
  }

  private <R> CompletableFuture<R> call(Request<R> request) {
    CompletableFuture<R> future = unit.sendAsync(request);
    while (!future.isDone()) {
      world.runUntil(world.now() + MS);
      assertThat(world.violation()).isNull();
    }
    return future;
  }

  private int read(int address) {
    return call(Requests.readHoldingRegisters(address, 1))
        .handle((values, failure) -> values == null ? FAILED : values[0])
        .join();
  }

  /** Each reply is right but for one thing, and counts once the quirk is tolerated. */
  @ParameterizedTest
  @CsvSource({
    "TCP, 0009 0000 0005 01 03 02 002A, TRANSACTION_ID",
    "TCP, 0001 0000 0005 02 03 02 002A, UNIT_ID",
    "TCP, 0001 0000 0005 01 04 02 002A,",
    "TCP, 0001 0000 0007 01 03 04 002A 0000,",
    "RTU, 01 03 02 002A 9B39, SWAPPED_CRC",
    "TCP, 0001 0000 0006 01 06 0005 002A, WRITE_ECHO"
  })
  void aReplyMustFitItsRequest(Framing framing, String reply, Quirk quirk) {
    Request<?> request =
        quirk == Quirk.WRITE_ECHO
            ? Requests.writeSingleRegister(0, 42)
            : Requests.readHoldingRegisters(0, 1);
    device = address -> send(20, reply);
    open(Medium.CONNECTION, framing, builder -> builder);
    assertThat(call(request)).isCompletedExceptionally();
    if (quirk != null) {
      unit.master().close();
      open(Medium.CONNECTION, framing, builder -> builder.tolerate(quirk));
      CompletableFuture<?> tolerated = unit.sendAsync(request);
      world.runUntil(world.now() + SECOND);
      assertThat(tolerated).isCompleted();
    }
  }

  @ParameterizedTest
  @CsvSource({"SERIAL, 1", "CONNECTION, 2"})
  void aTimeOutIsFollowedByAPauseAndANewConnection(Medium medium, int opened) {
    open(medium, Framing.RTU, builder -> builder.pauseAfterTimeout(Duration.ofMillis(400)));
    assertThat(read(1)).isEqualTo(FAILED);
    long failedAt = world.now();
    device = address -> reply(20, address);
    assertThat(read(2)).isEqualTo(2);
    assertThat(askedAt.get(1) - failedAt).isBetween(395 * MS, 450 * MS);
    assertThat(wires).hasSize(opened);
  }

  @ParameterizedTest
  @CsvSource({"3, 59, 2", "3, 61, 1", "30, 119, 2", "30, 121, 1"})
  void aRequestIsRememberedForAMinuteOrFourTimeOuts(int timeout, int lateBy, int value) {
    open(Medium.SERIAL, Framing.RTU, builder -> builder.timeout(Duration.ofSeconds(timeout)));
    assertThat(read(1)).isEqualTo(FAILED);
    world.runUntil(lateBy * SECOND);
    device =
        address -> {
          reply(20, 1);
          reply(40, address);
        };
    assertThat(read(2)).isEqualTo(value);
  }

  @Test
  void lateRepliesThatComeFarApartCanBeMistaken() {
    openSerial();
    assertThat(List.of(read(1), read(1))).containsOnly(FAILED);
    device = address -> reply(20, 1);
    assertThat(read(1)).isEqualTo(1);
    world.runUntil(world.now() + 10 * SECOND);
    assertThat(read(2)).isEqualTo(1);
  }

  @Test
  void theLateReplyToTheSameRequestGivesAnOlderValue() {
    openSerial();
    assertThat(read(1)).isEqualTo(FAILED);
    int then = 100;
    int now = 200;
    device =
        address -> {
          reply(20, then);
          reply(500, now);
        };
    assertThat(read(1)).isEqualTo(then);
  }

  @Test
  void aDuplicateOfAnOlderReplyShiftsForAtMostTwentyTimeOuts() {
    openSerial();
    long[] freeAt = {0};
    device =
        address -> {
          for (int value : address == 5 ? List.of(2, address) : List.of(address)) {
            freeAt[0] = Math.max(freeAt[0], world.now()) + 20 * MS;
            reply((freeAt[0] - world.now()) / MS, value);
          }
        };
    List<Long> wrongAt = new ArrayList<>();
    for (int address = 1; world.now() < 100 * SECOND; address++) {
      if (read(address) != address) {
        wrongAt.add(world.now());
      }
    }
    assertThat(wrongAt)
        .hasSizeGreaterThan(1)
        .allMatch(time -> time - wrongAt.get(0) < 20 * 3 * SECOND);
  }

  @Test
  void aShiftAlsoEndsWhileOneRequestIsRepeated() {
    openSerial();
    long[] freeAt = {0};
    device =
        address -> {
          for (int value : askedAt.size() == 5 ? List.of(2, 5) : List.of(askedAt.size())) {
            freeAt[0] = Math.max(freeAt[0], world.now()) + 20 * MS;
            reply((freeAt[0] - world.now()) / MS, value);
          }
        };
    long lastOldAt = 0;
    while (world.now() < 100 * SECOND) {
      lastOldAt = read(0) == askedAt.size() ? lastOldAt : world.now();
    }
    assertThat(lastOldAt).isBetween(SECOND, 20 * 3 * SECOND);
  }

  @Test
  void aDuplicateOfABusyReplyCanRepeatAWrite() {
    open(Medium.SERIAL, Framing.RTU, builder -> builder.busyRetries(1));
    String busy = Hex.rtu("01 86 06");
    List<Integer> carriedOut = new ArrayList<>();
    device =
        address -> {
          if (askedAt.size() == 1 || askedAt.size() == 3) {
            send(15, busy);
          }
          if (askedAt.size() > 1) {
            carriedOut.add(address);
            send(40, Hex.rtu("01 06 %04X 0000".formatted(address)));
          }
        };
    assertThat(call(Requests.writeSingleRegister(1, 0))).isCompleted();
    assertThat(call(Requests.writeSingleRegister(2, 0))).isCompleted();
    assertThat(carriedOut).containsExactly(1, 2, 2);
  }

  @Test
  void equalValuesCostLittleTime() {
    openSerial();
    device = address -> reply(20, address);
    int ofOthers = readsIn(60 * SECOND);
    device = address -> reply(20, 0);
    assertThat(readsIn(60 * SECOND)).isBetween(ofOthers * 9 / 10, ofOthers - 1);
  }

  private int readsIn(long nanos) {
    int count = 0;
    for (long end = world.now() + nanos; world.now() < end; count++) {
      assertThat(read(count)).isNotEqualTo(FAILED);
    }
    return count;
  }

  @ParameterizedTest
  @CsvSource({"true, 2900, 2", "false, 750, 2", "false, 2900, 7"})
  void oneLostReplyCostsFewMoreCalls(boolean answeredBefore, int slowest, int mostFailures) {
    for (int latency = 50; latency <= slowest; latency += 50) {
      openSerial();
      int millis = latency;
      IntConsumer answering = address -> reply(millis, address);
      if (answeredBefore) {
        device = answering;
        assertThat(read(0)).isZero();
      }
      device = address -> {};
      assertThat(read(0)).isEqualTo(FAILED);
      device = answering;
      for (int address = 1; address <= 12; address++) {
        assertThat(read(address))
            .as("at " + millis + " ms")
            .isIn(address, address <= mostFailures ? FAILED : address);
      }
    }
  }

  /** The reply to function 0x10 does not repeat the value, so all of these look alike. */
  @ParameterizedTest
  @CsvSource({"800, 20", "20, 20", "20, 800", "250, 20", "2000, 20", "2000, 1000"})
  void oneLostConfirmationCostsAtMostTwoMoreWrites(int millisBefore, int millisAfter) {
    String confirmation = Hex.rtu("01 10 0000 0001");
    for (int idleMillis = 0; idleMillis <= 10_000; idleMillis += 500) {
      openSerial();
      device = address -> send(millisBefore, confirmation);
      assertThat(call(Requests.writeMultipleRegisters(0, 0))).isCompleted();
      device = address -> {};
      assertThat(call(Requests.writeMultipleRegisters(0, 1))).isCompletedExceptionally();
      device = address -> send(millisAfter, confirmation);
      world.runUntil(world.now() + idleMillis * MS);
      assertThat(
              List.of(
                  call(Requests.writeMultipleRegisters(0, 2)),
                  call(Requests.writeMultipleRegisters(0, 3))))
          .allMatch(Future::isDone);
      for (int value = 4; value < 10; value++) {
        assertThat(call(Requests.writeMultipleRegisters(0, value)))
            .as("write %d, after %d ms without a call", value, idleMillis)
            .isCompleted();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 20", "2, 20", "2, 45", "2, 400", "6, 45"})
  void everyWriteGoesOutAfterLostConfirmations(int lost, int millis) {
    String confirmation = Hex.rtu("01 10 0000 0001");
    openSerial();
    device =
        address -> {
          if (askedAt.size() == 1 || askedAt.size() > 1 + lost) {
            send(askedAt.size() == 1 ? 20 : millis + askedAt.size() % 2 * 15, confirmation);
          }
        };
    for (int value = 0; value < lost + 8; value++) {
      boolean failed = call(Requests.writeMultipleRegisters(0, value)).isCompletedExceptionally();
      assertThat(askedAt).hasSize(value + 1);
      assertThat(failed && value > lost + 2).as("write " + value).isFalse();
    }
  }
}
