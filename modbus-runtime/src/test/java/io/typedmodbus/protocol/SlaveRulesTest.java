package io.typedmodbus.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.DeviceException;
import io.typedmodbus.LinkException;
import io.typedmodbus.TracedFrame;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.Responder;
import io.typedmodbus.slave.Verdict;
import io.typedmodbus.support.FullDevice;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SlaveRulesTest {
  private static final Table HOLDING = Table.HOLDING_REGISTERS;

  @RegisterExtension final Scope scope = new Scope();
  private final FullDevice device = new FullDevice();
  private final Responder responder = device.serve(Responder.builder(Framing.TCP)).build();

  @ParameterizedTest
  @CsvSource({
    "63, E301",
    "00, 8001",
    "01 0000 0000, 8103",
    "01 0000 07D1, 8103",
    "03 FFFF 007E, 8303",
    "03 FFFF 0002, 8302",
    "03 0000, 8303",
    "03 0000 0001 00, 8303",
    "05 0000 0001, 8503",
    "0F 0000 0009 01 FF, 8F03",
    "10 0000 0002 02 0001, 9003",
    "10 0000 0000 00, 9003",
    "10 00C7 0002 04 0001 0002, 9002",
    "17 0000 007E FFFF 0001 02 0001, 9703",
    "17 0900 0001 0000 0001 02 0001, 9702",
    "14 07 05 0001 0000 0001, 9402",
    "14 07 06 0000 0000 0001, 9402",
    "14 07 06 0001 2710 0001, 9402",
    "14 07 06 0001 0000 007D, 9403",
    "15 08 06 0001 0000 0001 00, 9503",
    "18 0020, 9803",
    "2B 0E 05 00, AB03",
    "2B 0E 04 03, AB02",
    "2B 0D 00, AB01",
    "08 0005 0000, 8801",
    "08 000B 0001, 8803",
    "41 0005 01, C103"
  })
  void aBadRequestGetsItsCodeAndChangesNothing(String request, String reply) {
    int[] before = device.bank.get(HOLDING, 0, 200);
    assertThat(Hex.ask(request, responder)).isEqualTo(reply);
    assertThat(device.bank.get(HOLDING, 0, 200)).isEqualTo(before);
    assertThat(device.bank.get(Table.COILS, 0, 16)).containsOnly(0);
  }

  @Test
  void identificationRestartsAtAnUnknownObjectAndContinuesWhenLong() {
    assertThat(Hex.ask("2B 0E 01 09", responder))
        .isEqualTo(Hex.plain("2B 0E 01 83 00 00 03 00 04 41636D65 01 03 4D2D31 02 04 322E3131"));
    assertThat(Hex.ask("2B 0E 03 00", responder)).startsWith(Hex.plain("2B 0E 03 83 FF 81 05"));
    assertThat(Hex.ask("2B 0E 03 81", responder))
        .startsWith(Hex.plain("2B 0E 03 83 00 00 01 81 C8"));
  }

  @Test
  void listensOnlyUntilRestarted() {
    assertThat(
            Stream.of("08 0004 0000", "06 0000 0001", "08 0001 0000")
                .map(request -> Hex.ask(request, responder)))
        .containsOnly("");
    assertThat(Hex.ask("03 0000 0001", responder)).isEqualTo("03020000");
  }

  @Test
  void hooksDecideAndHear() {
    List<String> heard = new ArrayList<>();
    Responder hooked =
        device
            .serve(Responder.builder(Framing.TCP))
            .beforeRequest(
                request ->
                    request.touches(HOLDING, 50, 59)
                        ? Verdict.refuse(6)
                        : request.function() == 7 ? Verdict.silence() : Verdict.allow())
            .beforeRequest(request -> request.function() == 0x11 ? null : Verdict.allow())
            .afterRequest(
                (request, verdict) ->
                    heard.add(request.address() + "+" + request.count() + " " + verdict))
            .build();
    assertThat(
            Stream.of("03 0030 0003", "17 003B 0001 0000 0001 02 0001", "07", "11", "06 0001 0002")
                .map(request -> Hex.ask(request, hooked)))
        .containsExactly("8306", "9706", "", "9104", "0600010002");
    assertThat(heard)
        .containsExactly(
            "48+3 exception 06 (server device busy)",
            "0+1 exception 06 (server device busy)",
            "0+0 silence",
            "0+0 exception 04 (server device failure)",
            "1+1 allowed");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "05 0000 FF00",
        "06 0000 0001",
        "0F 0000 0001 01 01",
        "10 0000 0001 02 0001",
        "15 09 06 0001 0000 0001 0001",
        "16 0000 0000 0001",
        "17 0000 0001 0000 0001 02 0001",
        "08 0004 0000",
        "41 0000"
      })
  void aReadOnlySlaveRefusesEveryWrite(String write) {
    Responder readOnly = device.serve(Responder.builder(Framing.TCP)).readOnly().build();
    assertThat(Hex.ask(write, readOnly)).endsWith("01").hasSize(4);
    assertThat(Hex.ask("03 0000 0001", readOnly)).isEqualTo("03020000");
  }

  @Test
  void aBufferThatIsTooSmallIsRefusedBeforeTheWrite() {
    byte[] frame = Hex.bytes(Hex.mbap(1, "01 06 0000 0001"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> responder.respond(frame, 0, frame.length, new byte[11], 0))
        .withMessageContaining("12 bytes are needed");
    assertThat(device.bank.get(HOLDING, 0, 1)).containsExactly(0);
  }

  @Test
  void unitIdsOnTcp() {
    ModbusMaster sole = scope.connect(scope.serve(device::serve).port(), master -> master);
    assertThat(IntStream.of(0, 255).map(id -> sole.unit(id).readExceptionStatus()))
        .containsOnly(0x6D);
    ModbusMaster several =
        scope.connect(
            scope.serve(slave -> device.serve(slave).unit(2, device)).port(), master -> master);
    assertThatThrownBy(() -> several.unit(0).writeSingleRegister(0, 1))
        .hasMessageContaining("exception 0B");
    ModbusMaster any =
        scope.connect(scope.serve(slave -> slave.anyUnit(device)).port(), master -> master);
    assertThat(any.unit(77).readExceptionStatus()).isEqualTo(0x6D);
  }

  @Test
  void bindsOnlyTheAddressThatItIsGiven() {
    int port = scope.serve(device::serve).port();
    assertThatThrownBy(() -> scope.own(ModbusMaster.tcp("127.0.0.2", port).open()))
        .isInstanceOf(LinkException.class);
    assertThatThrownBy(() -> scope.own(device.serve(ModbusSlave.tcp(Scope.LOOPBACK, port)).start()))
        .isInstanceOf(LinkException.class)
        .hasMessageContaining("choose a free port");
  }

  @Test
  void bothSidesTraceAndCount() {
    List<TracedFrame> frames = new CopyOnWriteArrayList<>();
    ModbusSlave slave =
        scope.serve(builder -> device.serve(builder).framing(Framing.RTU).trace(frames::add));
    ModbusMaster master =
        scope.connect(slave.port(), builder -> builder.framing(Framing.RTU).trace(frames::add));
    assertThatThrownBy(() -> master.unit(1).readCoils(0x4A1, 1))
        .isInstanceOf(DeviceException.class);
    assertThat(
            frames.stream()
                .map(frame -> frame.toString().replaceFirst("^\\S+Z 127.0.0.1:\\d+ ", "")))
        .containsExactly(
            "SENT 01 01 04 A1 00 01 AD 18",
            "RECEIVED 01 01 04 A1 00 01 AD 18",
            "SENT 01 81 02 C1 91",
            "RECEIVED 01 81 02 C1 91");
    assertThat(List.of(master.counters(), slave.counters()))
        .allMatch(
            counters ->
                counters.requests() == 1 && counters.exceptions() == 1 && counters.timeouts() == 0);
  }
}
