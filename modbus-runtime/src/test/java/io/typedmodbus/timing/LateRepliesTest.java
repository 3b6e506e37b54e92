package io.typedmodbus.timing;

import static io.typedmodbus.support.BusDevice.read;
import static io.typedmodbus.support.BusDevice.readEach;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.support.BusDevice;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.PtyPair;
import io.typedmodbus.support.Scope;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Replies on RTU that are lost, late or repeated, with real threads on a pseudo-terminal. */
class LateRepliesTest {
  @RegisterExtension final Scope scope = new Scope();
  private BusDevice bus;

  @BeforeEach
  void layCable() throws Exception {
    bus = new BusDevice(scope);
  }

  @ParameterizedTest
  @CsvSource({"200, 500, 0", "500, 250, 400"})
  void oneLostReplyCostsAtMostTwoMoreCalls(int responseTimeout, int pause, int latency) {
    bus.conduct =
        request -> {
          Scope.injectPause(latency);
          return bus.heard.size() == 1 ? "" : request.reply();
        };
    ModbusUnit unit =
        bus.master(
                master ->
                    master
                        .responseTimeout(ofMillis(responseTimeout))
                        .pauseAfterTimeout(ofMillis(pause)))
            .unit(1);

    List<Integer> values = readEach(unit, 1, 6);

    assertThat(values).startsWith(-1).endsWith(4, 5, 6);
    assertThat(values.get(1)).isIn(-1, 2);
    assertThat(values.get(2)).isIn(-1, 3);
  }

  @Test
  void pausesAfterTimeOutsDoNotAddUp() {
    bus.conduct = request -> request.address() < 3 ? "" : request.reply();

    assertThat(readEach(bus.master(master -> master.timeout(Duration.ofSeconds(1))).unit(1), 1, 3))
        .containsExactly(-1, -1, 3);
  }

  /** At 300 baud the master is silent for 117 ms before a request. */
  @Test
  void whatComesBeforeARequestHasLeftIsNeverItsReply() {
    bus.conduct =
        request -> {
          if (request.address() == 2) {
            bus.peer.send(request.reply());
            Scope.injectPause(20);
          }
          return request.reply();
        };

    assertThat(readEach(bus.master("300 8N1", master -> master).unit(1), 1, 5))
        .containsExactly(1, 2, 3, 4, 5);
  }

  @Test
  void aDuplicateAfterTheNextRequestShiftsNothing() {
    bus.conduct =
        request -> (request.address() == 3 ? bus.heard.get(1).reply() : "") + request.reply();

    assertThat(readEach(bus.master(master -> master.frameSilence(ofMillis(500))).unit(1), 1, 5))
        .containsExactly(1, 2, 3, 4, 5);
  }

  @Test
  void aDeafDeviceThatAnswersTheFirstRequestLateGivesNoWrongValue() {
    bus.conduct =
        request ->
            bus.heard.size() == 1
                ? ""
                : bus.heard.size() == 2 ? bus.heard.get(0).reply() : request.reply();

    assertThat(readEach(bus.master(master -> master.responseTimeout(ofMillis(500))).unit(1), 1, 4))
        .containsExactly(-1, 2, 3, 4);
  }

  @Test
  void aWriteIsNotConfirmedByTheLateReplyToAnother() throws Exception {
    PtyPair line = scope.own(new PtyPair());
    Peer device = scope.own(line.farPeer());
    ModbusUnit unit =
        scope
            .own(
                ModbusMaster.serial(line.near, PtyPair.SETTINGS)
                    .timeout(Scope.PATIENT)
                    .responseTimeout(ofMillis(300))
                    .open())
            .unit(1);
    String confirmation = Hex.rtu("01 10 0000 0001");
    Scope.failureOf(
        unit.sendAsync(Requests.writeMultipleRegisters(0, 1)), ModbusTimeoutException.class);

    Future<?> second = unit.sendAsync(Requests.writeMultipleRegisters(0, 2));
    device
        .expect(Hex.rtu("01 10 0000 0001 02 0001") + Hex.rtu("01 10 0000 0001 02 0002"))
        .send(confirmation);
    assertThat(Scope.failureOf(second, ModbusTimeoutException.class).isOutcomeUnknown()).isTrue();

    Future<?> third = unit.sendAsync(Requests.writeMultipleRegisters(0, 3));
    device.expect(Hex.rtu("01 10 0000 0001 02 0003")).send(confirmation);
    assertThat(third.get()).isEqualTo(true);
  }

  @Test
  void aUnitWithItsOwnTimeOutGetsItsTime() {
    bus.conduct =
        request -> {
          Scope.injectPause(600);
          return request.reply();
        };
    ModbusMaster master = bus.master(builder -> builder.responseTimeout(ofMillis(200)));

    assertThat(read(master.unit(1).withTimeout(Duration.ofSeconds(3)), 7)).isEqualTo(7);
    assertThat(read(master.unit(1), 7)).isEqualTo(-1);
  }

  @Test
  void timersStartAtTheLastBit() throws Exception {
    PtyPair line = scope.own(new PtyPair());
    Peer device = scope.own(line.farPeer());
    ModbusMaster master =
        scope.own(
            ModbusMaster.serial(line.near, "4800 8N1")
                .pauseAfterBroadcast(ofMillis(200))
                .responseTimeout(ofMillis(200))
                .open());

    // 255 bytes take 531 ms at this rate, and a pseudo-terminal takes them at once.
    long began = System.nanoTime();
    master.broadcast().writeMultipleRegisters(0, new int[123]);
    assertThat(Duration.ofNanos(System.nanoTime() - began)).isGreaterThan(ofMillis(731));

    Future<?> call = master.unit(1).sendAsync(Requests.writeMultipleRegisters(0, new int[123]));
    device.take(2 * 255);
    Scope.injectPause(350);
    device.send(Hex.rtu("01 10 0000 007B"));
    assertThat(call.get()).isEqualTo(true);
  }

  @Test
  void aTimeOutOnAsciiSaysThatABareBaudRateIs8E1() throws Exception {
    PtyPair line = scope.own(new PtyPair());
    ModbusMaster master =
        scope.own(
            ModbusMaster.serial(line.near, "9600")
                .framing(Framing.ASCII)
                .timeout(ofMillis(200))
                .open());

    assertThatThrownBy(() -> master.unit(1).readCoils(0, 1))
        .hasMessageContainingAll("no reply", "9600 8E1", "7E1");
  }

  @Test
  void aFloodOfOldRepliesIsDiscardedWhole() throws Exception {
    ServerSocket server = scope.own(Peer.listen());
    ModbusUnit unit =
        scope.connect(server.getLocalPort(), builder -> builder.framing(Framing.RTU)).unit(1);
    Peer device = scope.own(Peer.of(server.accept()));
    device.send(Hex.rtu("01 03 02 004D").repeat(8000));
    Scope.injectPause(100);

    Future<Integer> value = scope.fork(() -> BusDevice.read(unit, 2));

    device.expect(Hex.rtu("01 03 0002 0001")).send(Hex.rtu("01 03 02 0002"));
    assertThat(value.get()).isEqualTo(2);
  }
}
