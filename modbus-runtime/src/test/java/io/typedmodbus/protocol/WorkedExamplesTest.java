package io.typedmodbus.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.DeviceException;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.CommEventCounter;
import io.typedmodbus.pdu.CommEventLog;
import io.typedmodbus.pdu.FileRange;
import io.typedmodbus.pdu.FileRecord;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.Responder;
import io.typedmodbus.support.FullDevice;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.PtyPair;
import io.typedmodbus.support.Scope;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The literal bytes of the specification's examples, in both roles. */
class WorkedExamplesTest {
  @RegisterExtension final Scope scope = new Scope();

  private static boolean[] bits(String digits) {
    boolean[] bits = new boolean[digits.length()];
    IntStream.range(0, bits.length).forEach(i -> bits[i] = digits.charAt(i) == '1');
    return bits;
  }

  static Stream<Arguments> examples() {
    return Stream.of(
        Arguments.of(
            "01 0013 0013",
            "01 03 CD6B05",
            Requests.readCoils(0x13, 19),
            bits("1011001111010110101")),
        Arguments.of(
            "02 00C4 0016",
            "02 03 ACDB35",
            Requests.readDiscreteInputs(0xC4, 22),
            bits("0011010111011011101011")),
        Arguments.of(
            "03 006B 0003",
            "03 06 022B 0000 0064",
            Requests.readHoldingRegisters(0x6B, 3),
            new int[] {555, 0, 100}),
        Arguments.of(
            "04 0008 0001", "04 02 000A", Requests.readInputRegisters(8, 1), new int[] {10}),
        Arguments.of("05 00AC FF00", "05 00AC FF00", Requests.writeSingleCoil(0xAC, true), true),
        Arguments.of("06 0001 0003", "06 0001 0003", Requests.writeSingleRegister(1, 3), true),
        Arguments.of("07", "07 6D", Requests.readExceptionStatus(), 0x6D),
        Arguments.of(
            "08 0000 A537", "08 0000 A537", Requests.diagnostics(0, 0xA537), new int[] {0xA537}),
        Arguments.of(
            "0F 0013 000A 02 CD01",
            "0F 0013 000A",
            Requests.writeMultipleCoils(0x13, bits("1011001110")),
            true),
        Arguments.of(
            "10 0001 0002 04 000A 0102",
            "10 0001 0002",
            Requests.writeMultipleRegisters(1, 10, 258),
            true),
        Arguments.of(
            "14 0E 06 0004 0001 0002 06 0003 0009 0002",
            "14 0C 05 06 0DFE 0020 05 06 33CD 0040",
            Requests.readFileRecord(FileRange.of(4, 1, 2), FileRange.of(3, 9, 2)),
            List.of(FileRecord.of(4, 1, 0x0DFE, 0x20), FileRecord.of(3, 9, 0x33CD, 0x40))),
        Arguments.of(
            "15 0D 06 0004 0007 0003 06AF 04BE 100D",
            "15 0D 06 0004 0007 0003 06AF 04BE 100D",
            Requests.writeFileRecord(FileRecord.of(4, 7, 0x6AF, 0x4BE, 0x100D)),
            true),
        Arguments.of(
            "16 0004 00F2 0025",
            "16 0004 00F2 0025",
            Requests.maskWriteRegister(4, 0xF2, 0x25),
            true),
        Arguments.of(
            "17 0003 0006 000E 0003 06 00FF 00FF 00FF",
            "17 0C 00FE 0ACD 0001 0003 000D 00FF",
            Requests.readWriteMultipleRegisters(3, 6, 0xE, 255, 255, 255),
            new int[] {0xFE, 0xACD, 1, 3, 0xD, 0xFF}),
        Arguments.of(
            "18 04DE",
            "18 0006 0002 01B8 1284",
            Requests.readFifoQueue(0x4DE),
            new int[] {0x1B8, 0x1284}));
  }

  private <R> CompletableFuture<R> asMaster(
      Framing framing, Request<R> request, String sent, String answered) throws Exception {
    ServerSocket server = scope.own(Peer.listen());
    CompletableFuture<R> call =
        scope
            .connect(server.getLocalPort(), master -> master.framing(framing))
            .unit(1)
            .sendAsync(request);
    scope
        .own(Peer.of(server.accept()))
        .expect(Hex.frame(framing, 1, "01" + sent))
        .send(Hex.frame(framing, 1, "01" + answered));
    return call;
  }

  @ParameterizedTest
  @MethodSource("examples")
  void inBothRolesOnEveryFraming(String request, String response, Request<?> typed, Object result)
      throws Exception {
    for (Framing framing : Framing.values()) {
      assertThat(asMaster(framing, typed, request, response).get()).isEqualTo(result);
      ModbusSlave slave = scope.serve(builder -> new FullDevice().serve(builder).framing(framing));
      scope
          .own(Peer.connectTo(slave.port()))
          .send(Hex.frame(framing, 9, "01" + request))
          .expect(Hex.frame(framing, 9, "01" + response));
    }
  }

  @Test
  void theWritesTakeEffect() {
    FullDevice device = new FullDevice();
    Responder responder = device.serve(Responder.builder(Framing.TCP)).build();
    Stream.of(
            "05 00AC FF00",
            "0F 0013 000A 02 CD01",
            "10 0001 0002 04 000A 0102",
            "06 0004 0012",
            "16 0004 00F2 0025",
            "15 0D 06 0004 0007 0003 06AF 04BE 100D")
        .forEach(request -> Hex.ask(request, responder));
    assertThat(device.bank.get(Table.COILS, 0xAC, 1)).containsExactly(1);
    assertThat(device.bank.get(Table.COILS, 0x13, 10))
        .containsExactly(1, 0, 1, 1, 0, 0, 1, 1, 1, 0);
    assertThat(device.bank.get(Table.HOLDING_REGISTERS, 1, 4)).containsExactly(10, 258, 0xFE, 0x17);
    assertThat(device.files[4].get(Table.HOLDING_REGISTERS, 7, 3))
        .containsExactly(0x6AF, 0x4BE, 0x100D);
  }

  @Test
  void anUnmappedAddress() throws Exception {
    assertThat(
            Scope.failureOf(
                    asMaster(Framing.TCP, Requests.readCoils(0x4A1, 1), "01 04A1 0001", "81 02"),
                    DeviceException.class)
                .code())
        .isEqualTo(2);
    assertThat(Hex.ask("01 04A1 0001", new FullDevice().bank)).isEqualTo("8102");
  }

  @Test
  void theEventCounterAndLogAsMaster() throws Exception {
    CommEventCounter counter =
        asMaster(Framing.RTU, Requests.getCommEventCounter(), "0B", "0B FFFF 0108").get();
    assertThat(List.of(counter.status(), counter.eventCount())).containsExactly(0xFFFF, 264);
    CommEventLog log =
        asMaster(Framing.RTU, Requests.getCommEventLog(), "0C", "0C 08 0000 0108 0121 20 00").get();
    assertThat(List.of(log.counter().status(), log.counter().eventCount(), log.messageCount()))
        .containsExactly(0, 264, 289);
    assertThat(log.events()).containsExactly(0x20, 0);
  }

  /** A slave's counters are real, so the examples' figures have to be earned. */
  @Test
  void theEventCounterAndLogAsSlave() {
    FullDevice device = new FullDevice();
    Responder responder = device.serve(Responder.builder(Framing.TCP)).build();
    IntStream.range(0, 264).forEach(i -> Hex.ask("07", responder));
    IntStream.range(0, 23).forEach(i -> Hex.ask("01 04A1 0001", responder));
    device.busy = true;
    assertThat(Hex.ask("0B", responder)).isEqualTo(Hex.plain("0B FFFF 0108"));
    device.busy = false;
    // The example logs 2 events after 289 messages; a real log of that history is full.

    assertThat(Hex.ask("0C", responder))
        .startsWith(Hex.plain("0C 46 0000 0108 0121 80 40 80 41 80"));
    assertThat(Hex.ask("08 000D 0000", responder)).isEqualTo(Hex.plain("08 000D 0017"));
  }

  @ParameterizedTest
  @CsvSource({
    "01 03 00 00 00 01 84 0A, 01 03 02 01 02 38 15",
    "01 06 00 00 12 34 84 BD, 01 06 00 00 12 34 84 BD",
    "01 10 00 00 00 02 04 00 11 22 33 FB 1F, 01 10 00 00 00 02 41 C8"
  })
  void wholeRtuFramesOnASerialPort(String request, String response) throws Exception {
    PtyPair line = scope.own(new PtyPair());
    Peer peer = scope.own(line.farPeer());
    try (ModbusSlave slave =
        ModbusSlave.serial(line.near, PtyPair.SETTINGS)
            .unit(1, new RegisterBank().set(Table.HOLDING_REGISTERS, 0, 0x102, 0))
            .start()) {
      peer.send(request).expect(response);
      assertThat(slave.counters().requests()).isEqualTo(1);
    }
    ModbusUnit unit =
        scope
            .own(ModbusMaster.serial(line.near, PtyPair.SETTINGS).timeout(Scope.PATIENT).open())
            .unit(1);
    Request<?> typed =
        request.startsWith("01 03")
            ? Requests.readHoldingRegisters(0, 1)
            : request.startsWith("01 06")
                ? Requests.writeSingleRegister(0, 0x1234)
                : Requests.writeMultipleRegisters(0, 0x11, 0x2233);
    Future<?> call = unit.sendAsync(typed);
    peer.expect(request).send(response);
    assertThat(call.get()).isEqualTo(typed.isWrite() ? true : new int[] {0x102});
  }
}
