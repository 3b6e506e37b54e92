package io.typedmodbus.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.typedmodbus.DeviceException;
import io.typedmodbus.LinkException;
import io.typedmodbus.MalformedReplyException;
import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.master.ConnectionState;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.SlaveBuilder;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.Program;
import io.typedmodbus.support.PtyPair;
import io.typedmodbus.support.Scope;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults of serial lines, injected on pseudo-terminals. */
class SerialFaultsTest {
  private static final String READ = Hex.rtu("01 03 0000 0001");
  private static final Duration SHORT = Duration.ofMillis(600);

  @RegisterExtension final Scope scope = new Scope();
  private final RegisterBank bank =
      new RegisterBank()
          .set(Table.HOLDING_REGISTERS, 0, 7)
          .set(Table.HOLDING_REGISTERS, 0x5E, 1, 2);
  private PtyPair line;

  @BeforeEach
  void layCable() throws Exception {
    line = scope.own(new PtyPair());
  }

  private Peer peer() throws IOException {
    return scope.own(line.farPeer());
  }

  private MasterBuilder builder() {
    return ModbusMaster.serial(line.near, PtyPair.SETTINGS).timeout(Scope.PATIENT);
  }

  private SlaveBuilder slave() {
    return ModbusSlave.serial(line.near, PtyPair.SETTINGS).unit(1, bank);
  }

  private static Future<int[]> read(ModbusUnit unit) {
    return unit.sendAsync(Requests.readHoldingRegisters(0, 1));
  }

  private static void assertNextCallIsClean(ModbusMaster master, Peer peer) throws Exception {
    Future<int[]> next = read(master.unit(1));
    peer.expect(READ).send(Hex.rtu("01 03 02 0063"));
    assertThat(next.get()).containsExactly(99);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLateReplyIsNeverTheNextAnswer(boolean laterThanThePause) throws Exception {
    Peer peer = peer();
    ModbusMaster master = scope.own(builder().pauseAfterTimeout(Duration.ofSeconds(1)).open());
    Scope.failureOf(
        master
            .unit(1)
            .withTimeout(Duration.ofMillis(200))
            .sendAsync(Requests.readHoldingRegisters(9, 1)),
        ModbusTimeoutException.class);
    peer.take(8);
    Future<int[]> next = read(master.unit(1));
    String late = Hex.rtu("01 03 02 0BAD");
    if (laterThanThePause) {
      peer.expect(READ).send(late);
      Scope.injectPause(20);
    } else {
      peer.send(late).expect(READ);
    }
    peer.send(Hex.rtu("01 03 02 0063"));
    assertThat(next.get()).containsExactly(99);
    assertThat(master.counters().timeouts()).isEqualTo(1);
  }

  @Test
  void aReplyOfAnotherUnitLeavesTheTimeOutRunning() throws Exception {
    Peer peer = peer();
    Future<int[]> call = read(scope.own(builder().open()).unit(1));
    peer.expect(READ).send(Hex.rtu("02 03 02 0BAD"));
    Scope.injectPause(150);
    peer.send(Hex.rtu("01 03 02 0063"));
    assertThat(call.get()).containsExactly(99);
  }

  @Test
  void aStrayFrameDoesNotShiftLaterReplies() throws Exception {
    Peer peer = peer();
    Future<int[]> call = read(scope.own(builder().open()).unit(1));
    peer.expect(READ).send(Hex.rtu("01 06 0000 0001"));
    Scope.injectPause(150);
    peer.send(Hex.rtu("01 03 02 0063"));
    assertThat(call.get()).containsExactly(99);
  }

  @Test
  void aRetryThatTakesTheLateReplyDoesNotLeaveItsOwnToTheNextCall() throws Exception {
    Peer peer = peer();
    ModbusUnit unit =
        scope
            .own(
                builder()
                    .responseTimeout(SHORT)
                    .readRetries(1)
                    .pauseAfterTimeout(Duration.ofSeconds(1))
                    .open())
            .unit(1);
    Future<int[]> retried = read(unit);
    peer.expect(READ + READ).send(Hex.rtu("01 03 02 0063"));
    assertThat(retried.get()).containsExactly(99);
    Future<int[]> next = unit.sendAsync(Requests.readHoldingRegisters(1, 1));
    Scope.injectPause(100);
    peer.send(Hex.rtu("01 03 02 0063"))
        .expect(Hex.rtu("01 03 0001 0001"))
        .send(Hex.rtu("01 03 02 0001"));
    assertThat(next.get()).containsExactly(1);
  }

  @Test
  void underOverloadCallsStillSucceedAndThePortStaysOpen() throws Exception {
    scope.own(
        ModbusSlave.serial(line.far, PtyPair.SETTINGS)
            .unit(1, bank)
            .afterRequest((request, verdict) -> Scope.injectPause(30))
            .start());
    ModbusMaster master = scope.own(builder().timeout(SHORT).open());
    AtomicInteger answered = new AtomicInteger();
    Callable<Boolean> caller =
        () -> {
          while (!Thread.interrupted()) {
            answered.addAndGet(
                catchThrowable(() -> master.unit(1).readHoldingRegisters(0, 1)) == null ? 1 : 0);
          }
          return true;
        };
    List<Future<Boolean>> callers = Stream.generate(() -> scope.fork(caller)).limit(40).toList();
    Scope.await("answers well after the queue has filled", () -> answered.get() > 60);
    assertThat(master.counters().reconnects()).isZero();
    assertThat(callers).noneMatch(Future::isDone);
  }

  @Test
  void aMasterConsumesTheEcho() throws Exception {
    Peer peer = peer();
    ModbusUnit unit = scope.own(builder().echo().open()).unit(1);
    Future<int[]> call = unit.sendAsync(Requests.readHoldingRegisters(0x5E, 2));
    peer.expect("01 03 00 5E 00 02 A5 D9")
        .send("01 03 00 5E 00 02 A5 D9" + Hex.rtu("01 03 04 0001 0002"));
    assertThat(call.get()).containsExactly(1, 2);

    Future<?> write = unit.withTimeout(SHORT).sendAsync(Requests.writeSingleRegister(0, 1));
    peer.send(peer.take(8));
    assertThat(Scope.failureOf(write, ModbusTimeoutException.class).isOutcomeUnknown())
        .as("an echo is no confirmation")
        .isTrue();
  }

  @Test
  void aSlaveDoesNotCarryOutItsOwnEcho() throws Exception {
    Peer peer = peer();
    ModbusSlave slave = scope.own(slave().echo().start());
    String write = Hex.rtu("01 06 0000 0009");
    peer.send(write).expect(write).send(write + READ).expect(Hex.rtu("01 03 02 0009"));
    assertThat(slave.counters().requests()).isEqualTo(2);
  }

  @Test
  void noiseAroundAFrame() throws Exception {
    Peer peer = peer();
    ModbusMaster master = scope.own(builder().open());
    Future<int[]> call = read(master.unit(4));
    peer.expect(Hex.rtu("04 03 0000 0001")).send("00 04 83 02 D0 F0 00");
    assertThat(Scope.failureOf(call, DeviceException.class))
        .hasMessageContaining("unit 4")
        .hasMessageContaining("exception 02");
    assertNextCallIsClean(master, peer);
  }

  @Test
  void aReplyInThreeUsbPackets() throws Exception {
    Peer peer = peer();
    Future<int[]> call =
        scope.own(builder().open()).unit(1).sendAsync(Requests.readHoldingRegisters(0, 32));
    peer.take(8);
    String reply = Hex.rtu("01 03 40" + "0103".repeat(32));
    for (int at = 0; at < reply.length(); at += 64) {
      peer.send(reply.substring(at, Math.min(reply.length(), at + 64)));
      Scope.injectPause(35);
    }
    assertThat(call.get()).hasSize(32).containsOnly(0x103);
  }

  @ParameterizedTest
  @CsvSource({"01 03 02 00, cut short, 0", "01 03 02 0BAD 0000, bad CRC, 1"})
  void aDamagedReplyFailsOnlyItsCall(String reply, String words, int crcErrors) throws Exception {
    Peer peer = peer();
    ModbusMaster master = scope.own(builder().open());
    Future<int[]> call = read(master.unit(1).withTimeout(SHORT));
    peer.expect(READ).send(reply);
    assertThat(Scope.failureOf(call, MalformedReplyException.class)).hasMessageContaining(words);
    assertNextCallIsClean(master, peer);
    assertThat(master.counters().crcErrors()).isEqualTo(crcErrors);
  }

  @Test
  void aSlaveOnASharedBusActsOnlyOnItsOwnRequests() throws Exception {
    Peer peer = peer();
    // With so long a silence, an answer that waited for one would fail the test.
    scope.own(
        slave().frameSilence(Duration.ofMinutes(1)).frameTimeout(Duration.ofMinutes(1)).start());
    String hidden = Hex.rtu("01 06 0000 0BAD");
    for (String overheard :
        List.of(
            Hex.rtu("02 03 0000 0004") + Hex.rtu("02 03 08" + hidden),
            Hex.rtu("02 10 0000 0004 08" + hidden) + Hex.rtu("02 10 0000 0004"),
            Hex.rtu("03 03 0000 007D"),
            Hex.rtu("02 03 0000 0001") + Hex.rtu("02 83 02"),
            Hex.plain("02 10 0000 0004 08" + hidden + "0000"))) {
      peer.send(overheard + READ).expect(Hex.rtu("01 03 02 0007"));
    }
  }

  @Test
  void aSlaveIgnoresACorruptFrameAndAnswersAnUnknownFunction() throws Exception {
    Peer peer = peer();
    ModbusSlave slave = scope.own(slave().start());
    peer.send("01 06 0000 0BAD 0000");
    Scope.await("the CRC error", () -> slave.counters().crcErrors() == 1);
    peer.send(READ)
        .expect(Hex.rtu("01 03 02 0007"))
        .send(Hex.rtu("01 66 010203"))
        .expect(Hex.rtu("01 E6 01"));
  }

  @Test
  void aBroadcastEndsAfterTheTurnaroundAndCannotRead() throws Exception {
    Peer peer = peer();
    ModbusMaster master = scope.own(builder().pauseAfterBroadcast(Duration.ofMillis(200)).open());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> master.unit(0).readCoils(0, 1))
        .withMessageContaining("broadcast");
    long began = System.nanoTime();
    master.unit(0).writeSingleRegister(1, 2);
    assertThat(Duration.ofNanos(System.nanoTime() - began))
        .isGreaterThanOrEqualTo(Duration.ofMillis(200));
    peer.expect(Hex.rtu("00 06 0001 0002"));
  }

  @Test
  void keepsTheGapBeforeSending() throws Exception {
    Peer peer = peer();
    ModbusUnit unit =
        scope.own(ModbusMaster.serial(line.near, "300 8N1").timeout(Scope.PATIENT).open()).unit(1);
    List<Future<int[]>> calls = List.of(read(unit), read(unit));
    peer.expect(READ);
    long answered = System.nanoTime();
    peer.send(Hex.rtu("01 03 02 0063")).expect(READ);
    assertThat(Duration.ofNanos(System.nanoTime() - answered))
        .isGreaterThan(Duration.ofMillis(116));
    assertThat(calls.get(0).get()).containsExactly(99);
  }

  @Test
  void bothSidesReopenAnAdapterThatComesBack() throws Exception {
    ModbusSlave slave =
        scope.own(ModbusSlave.serial(line.far, PtyPair.SETTINGS).unit(1, bank).start());
    ModbusMaster master = scope.own(builder().timeout(Duration.ofHours(1)).open());
    assertThat(read(master.unit(1)).get()).containsExactly(7);

    line.unplug();
    Scope.await("the idle master to notice", () -> master.state() != ConnectionState.CONNECTED);
    Scope.failureOf(read(master.unit(1)), LinkException.class);
    line.plugIn();

    Scope.await("the slave", () -> slave.counters().reconnects() == 1);
    assertThat(read(master.awaitConnected(Scope.PATIENT).unit(1)).get()).containsExactly(7);
    line.unplug();
    master.close();
    assertThat(master.state()).isEqualTo(ConnectionState.CLOSED);
  }

  @Test
  void saysWhyAPortCannotBeOpened() throws Exception {
    assertThatThrownBy(() -> ModbusMaster.serial(line.near + "x", "9600").open())
        .isInstanceOf(LinkException.class)
        .hasMessageContainingAll("does not exist", "Serial ports on this machine");
    try (ModbusMaster first = builder().open()) {
      assertThatThrownBy(() -> slave().start())
          .hasMessageContainingAll(first.toString(), "busy: this program");
    }
    Program.require("flock", "flock", "-V");
    scope
        .own(new Program("flock", "--no-fork", line.far, "sh", "-c", "echo locked; exec sleep 60"))
        .awaitLine("locked");
    assertThatThrownBy(() -> ModbusMaster.serial(line.far, PtyPair.SETTINGS).open())
        .hasMessageContaining("busy: another program");
  }
}
