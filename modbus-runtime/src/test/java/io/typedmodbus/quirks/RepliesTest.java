package io.typedmodbus.quirks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.typedmodbus.DeviceException;
import io.typedmodbus.MalformedReplyException;
import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.master.Quirk;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.support.BusDevice;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.Scope;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Replies that depart from the specification: refused with the option's name, or accepted by it.
 */
class RepliesTest {
  private static final Duration SHORT = Duration.ofMillis(400);

  @RegisterExtension final Scope scope = new Scope();

  private static Stream<Arguments> reads() {
    return Stream.of(
        read(Framing.TCP, "ID 0000 0006 01 03 02 002A", Quirk.MBAP_LENGTH),
        read(Framing.TCP, "ID 0000 0004 01 03 02 002A", Quirk.MBAP_LENGTH),
        read(Framing.TCP, "ID 0000 0000 01 03 02 002A", Quirk.MBAP_LENGTH),
        read(Framing.TCP, "ID 0000 0500 01 03 02 002A", Quirk.MBAP_LENGTH),
        read(Framing.TCP, "ID 0000 0008 01 03 02 002A 00 FF 00", Quirk.TRAILING_BYTES),
        read(Framing.TCP, "ID 0000 0005 00 03 02 002A", Quirk.UNIT_ID),
        read(Framing.TCP, "0000 0000 0005 01 03 02 002A", Quirk.TRANSACTION_ID),
        read(
            Framing.TCP,
            "0000 0000 0006 FF 03 02 002A",
            Quirk.MBAP_LENGTH,
            Quirk.UNIT_ID,
            Quirk.TRANSACTION_ID),
        read(Framing.RTU, "01 03 02 002A 9B39", Quirk.SWAPPED_CRC),
        read(Framing.RTU, "00 03 02 002A 045B", Quirk.UNIT_ID),
        read(Framing.RTU, "00 00 03 02 002A 5B04", Quirk.SWAPPED_CRC, Quirk.UNIT_ID),
        read(Framing.ASCII, Hex.ascii("00 03 02 002A"), Quirk.UNIT_ID));
  }

  private static Arguments read(Framing framing, String reply, Quirk... quirks) {
    return Arguments.of(framing, reply, quirks);
  }

  private Scripted answering(String reply) throws IOException {
    return new Scripted(scope, request -> reply.replace("ID", request.substring(0, 4)));
  }

  private static int read(ModbusUnit unit) {
    return unit.readHoldingRegisters(0, 1)[0];
  }

  @ParameterizedTest
  @MethodSource("reads")
  void theStrictErrorNamesJustTheQuirks(Framing framing, String reply, Quirk[] quirks)
      throws IOException {
    ModbusUnit strict = answering(reply).unit(framing, builder -> builder.timeout(SHORT));
    assertThatThrownBy(() -> read(strict))
        .isInstanceOf(MalformedReplyException.class)
        .hasMessageContaining(
            Stream.of(quirks)
                .map(quirk -> "Quirk." + quirk)
                .collect(Collectors.joining(", ", "tolerate(", ")")));
  }

  @ParameterizedTest
  @MethodSource("reads")
  void theQuirksAcceptIt(Framing framing, String reply, Quirk[] quirks) throws IOException {
    Scripted device = answering(reply);
    ModbusUnit unit = device.unit(framing, builder -> builder.tolerate(quirks));
    assertThat(List.of(read(unit), read(unit), read(unit))).containsOnly(42);
    assertThat(device.connections).hasValue(1);
  }

  @ParameterizedTest
  @CsvSource({
    "RTU, 01 03 02 002A 399C",
    "RTU, 01 03 04 002A 0000 DBFB",
    "TCP, ID 0000 0005 01 04 02 002A",
    "TCP, ID 0000 0007 01 03 04 002A 0000"
  })
  void aReplyThatNoQuirkExplainsNamesNone(Framing framing, String reply) throws IOException {
    ModbusUnit strict = answering(reply).unit(framing, builder -> builder.timeout(SHORT));
    assertThatThrownBy(() -> read(strict))
        .isInstanceOf(MalformedReplyException.class)
        .hasMessageNotContaining("tolerate");
    ModbusUnit lenient =
        answering(reply).unit(framing, builder -> builder.timeout(SHORT).tolerate(Quirk.values()));
    assertThatThrownBy(() -> read(lenient)).isInstanceOf(MalformedReplyException.class);
  }

  @Test
  void anExceptionWithLengthTwo() throws IOException {
    String reply = "ID 0000 0002 01 83 02";
    assertThatThrownBy(() -> read(answering(reply).unit(Framing.TCP, builder -> builder)))
        .hasMessageContaining("Quirk.MBAP_LENGTH");
    ModbusUnit unit =
        answering(reply).unit(Framing.TCP, builder -> builder.tolerate(Quirk.MBAP_LENGTH));
    assertThatThrownBy(() -> read(unit))
        .isInstanceOfSatisfying(
            DeviceException.class, refusal -> assertThat(refusal.code()).isEqualTo(2));
  }

  @ParameterizedTest
  @CsvSource({
    "0006, '', MBAP_LENGTH",
    "0007, 0000, TRAILING_BYTES",
    "0006, '', MBAP_LENGTH TRAILING_BYTES",
    "0007, 0000, MBAP_LENGTH TRAILING_BYTES"
  })
  void pipelinedRepliesInOneSegment(String length, String padding, String quirks) throws Exception {
    ServerSocket server = scope.own(Peer.listen());
    ModbusUnit unit =
        scope
            .own(
                ModbusMaster.at(
                        "127.0.0.1:"
                            + server.getLocalPort()
                            + "?maxInFlight=2&timeout=20s&tolerate="
                            + quirks.replace(' ', ','))
                    .open())
            .unit(1);
    Peer peer = scope.own(Peer.of(server.accept()));
    Future<int[]> first = unit.sendAsync(Requests.readHoldingRegisters(0, 1));
    Future<int[]> second = unit.sendAsync(Requests.readHoldingRegisters(1, 1));
    peer.take(24);
    peer.send(
        "0001 0000"
            + length
            + "01 03 02 002A"
            + padding
            + "0002 0000"
            + length
            + "01 03 02 002B"
            + padding);
    assertThat(List.of(first.get()[0], second.get()[0])).containsExactly(42, 43);
  }

  @Test
  void theLongestReplyMayBePadded() throws IOException {
    ModbusUnit unit =
        answering("ID 0000 0101 01 03 FA" + "0007".repeat(125) + "00000000")
            .unit(Framing.TCP, builder -> builder.tolerate(Quirk.TRAILING_BYTES));
    assertThat(unit.readHoldingRegisters(0, 125)).hasSize(125).containsOnly(7);
  }

  @ParameterizedTest
  @EnumSource(Framing.class)
  void aWriteConfirmedWithAddressZeroOrAnotherCount(Framing framing) throws IOException {
    Map<String, Consumer<ModbusUnit>> writes =
        Map.of(
            "01 06 0000 0007", unit -> unit.writeSingleRegister(5, 7),
            "01 10 0000 0002", unit -> unit.writeMultipleRegisters(5, 7, 8),
            "01 10 0005 0004", unit -> unit.writeMultipleRegisters(5, 7, 8));
    for (Map.Entry<String, Consumer<ModbusUnit>> write : writes.entrySet()) {
      UnaryOperator<String> answer = request -> Hex.frame(framing, 1, write.getKey());
      ModbusUnit strict =
          new Scripted(scope, answer).unit(framing, builder -> builder.timeout(SHORT));
      assertThatThrownBy(() -> write.getValue().accept(strict))
          .hasMessageContaining("tolerate(Quirk.WRITE_ECHO)");
      Scripted device = new Scripted(scope, answer);
      write.getValue().accept(device.unit(framing, builder -> builder.tolerate(Quirk.WRITE_ECHO)));
      assertThat(device.heard).hasSize(1);
    }
  }

  @Test
  void anotherValueIsStillNoConfirmation() throws IOException {
    ModbusUnit unit =
        answering("ID 0000 0006 01 06 0005 0006")
            .unit(Framing.TCP, builder -> builder.tolerate(Quirk.WRITE_ECHO));
    assertThatThrownBy(() -> unit.writeSingleRegister(5, 7))
        .isInstanceOf(MalformedReplyException.class);
  }

  @Test
  void aSwappedCrcIsSentToo() throws IOException {
    UnaryOperator<String> answer =
        request -> request.equals("0103000000010A84") ? "01 03 02 002A 9B39" : "";
    assertThatThrownBy(
            () ->
                read(
                    new Scripted(scope, answer)
                        .unit(Framing.RTU, builder -> builder.timeout(SHORT))))
        .isInstanceOf(ModbusTimeoutException.class)
        .hasMessageContaining("Quirk.SWAPPED_CRC");
    assertThat(
            read(
                new Scripted(scope, answer)
                    .unit(Framing.RTU, builder -> builder.tolerate(Quirk.SWAPPED_CRC))))
        .isEqualTo(42);
  }

  @Test
  void theReleasedNameAcceptsUnitZeroOnASerialPort() throws Exception {
    BusDevice bus = new BusDevice(scope);
    bus.conduct = request -> "00 03 02 002A 045B";
    assertThat(read(bus.master(MasterBuilder::tolerateUnitId).unit(7))).isEqualTo(42);
  }

  @Test
  void anAsciiReplyThatStartsOtherwise() throws IOException {
    String reply = Hex.of(">010302002AD0\r\n".getBytes(StandardCharsets.US_ASCII));
    assertThatThrownBy(
            () -> read(answering(reply).unit(Framing.ASCII, builder -> builder.timeout(SHORT))))
        .hasMessageContaining("asciiReplyStart('>')");
    Scripted device = answering(reply);
    assertThat(read(device.unit(Framing.ASCII, builder -> builder.asciiReplyStart('>'))))
        .isEqualTo(42);
    assertThat(device.heard).containsExactly(Hex.ascii("01 03 0000 0001"));
    assertThatThrownBy(() -> ModbusMaster.tcp(Scope.LOOPBACK, 1).asciiReplyStart('A'))
        .hasMessageContaining("no hex digit");
  }

  private Scripted busyFor(int requests, Framing framing) throws IOException {
    AtomicInteger left = new AtomicInteger(requests);
    return new Scripted(
        scope,
        request ->
            left.getAndDecrement() <= 0
                ? request
                : Hex.frame(framing, Hex.words(request)[0], "01 86 06"));
  }

  @ParameterizedTest
  @EnumSource(Framing.class)
  void aBusyDeviceIsAskedAgain(Framing framing) throws IOException {
    assertThatThrownBy(
            () -> busyFor(1, framing).unit(framing, builder -> builder).writeSingleRegister(5, 7))
        .isInstanceOf(DeviceException.class)
        .hasMessageContaining("busyRetries");
    Scripted device = busyFor(3, framing);
    ModbusUnit unit = device.unit(framing, builder -> builder.busyRetries(3));
    long began = System.nanoTime();
    unit.writeSingleRegister(5, 7);
    assertThat(device.heard).hasSize(4);
    assertThat(Duration.ofNanos(System.nanoTime() - began))
        .isGreaterThanOrEqualTo(Duration.ofMillis(50 + 100 + 200));
  }

  @Test
  void aWriteThatStaysRefusedHasAKnownOutcome() throws IOException {
    Scripted device = busyFor(100, Framing.TCP);
    ModbusUnit unit = device.unit(Framing.TCP, builder -> builder.busyRetries(2));
    DeviceException refusal =
        catchThrowableOfType(DeviceException.class, () -> unit.writeSingleRegister(5, 7));
    assertThat(refusal.code()).isEqualTo(6);
    assertThat(refusal.isOutcomeUnknown()).isFalse();
    assertThat(device.heard).hasSize(3);
  }

  @Test
  void aNewerWriteWaitsForTheOneThatWasRefused() throws Exception {
    Scripted device = busyFor(1, Framing.TCP);
    ModbusUnit unit = device.unit(Framing.TCP, builder -> builder.busyRetries(1).maxInFlight(4));
    CompletableFuture.allOf(
            unit.sendAsync(Requests.writeSingleRegister(5, 1)),
            unit.sendAsync(Requests.writeSingleRegister(5, 2)))
        .get();
    assertThat(device.heard)
        .map(request -> request.substring(20))
        .containsExactly("0001", "0001", "0002");
  }

  @Test
  void aReplyOfUnknownSizeEndsWithSilenceWhereItsLengthIsWrong() throws IOException {
    ModbusUnit unit =
        answering("ID 0000 0005 01 41 11 22 33 44")
            .unit(Framing.TCP, builder -> builder.tolerate(Quirk.MBAP_LENGTH));
    assertThat(Stream.generate(() -> Hex.of(unit.send(Requests.raw(Hex.bytes("4101"))))).limit(2))
        .containsExactly("4111223344", "4111223344");
  }

  @Test
  void theQuirkIsNamedThoughTheDeviceThenCloses() throws IOException {
    Scripted device = answering("ID 0000 0006 01 03 02 002A");
    device.closesAfterReply = true;
    assertThatThrownBy(() -> read(device.unit(Framing.TCP, builder -> builder)))
        .hasMessageContaining("MBAP_LENGTH")
        .hasMessageNotContaining("closeWhenIdle");
  }
}
