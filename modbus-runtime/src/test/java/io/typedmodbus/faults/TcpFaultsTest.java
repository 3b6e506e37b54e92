package io.typedmodbus.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.typedmodbus.LinkException;
import io.typedmodbus.MalformedReplyException;
import io.typedmodbus.ModbusException;
import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.QueueFullException;
import io.typedmodbus.master.ConnectionState;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.LengthRule;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.pdu.VendorFunction;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.Scope;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Faults of devices on TCP, injected on loopback sockets. */
class TcpFaultsTest {
  private static final String READ = "01 03 0000 0001";
  private static final String WRITE = "01 06 0000 0005";
  private static final Duration SHORT = Duration.ofMillis(400);

  @RegisterExtension final Scope scope = new Scope();
  private ServerSocket server;
  private ModbusMaster master;
  private ModbusUnit unit;

  private Peer open(UnaryOperator<MasterBuilder> settings) throws IOException {
    server = scope.own(Peer.listen());
    master = scope.connect(server.getLocalPort(), settings);
    unit = master.unit(1);
    return accept();
  }

  private Peer accept() throws IOException {
    return scope.own(Peer.of(server.accept()));
  }

  private static Future<int[]> read(ModbusUnit from) {
    return from.sendAsync(Requests.readHoldingRegisters(0, 1));
  }

  private Future<?> write() {
    return unit.sendAsync(Requests.writeSingleRegister(0, 5));
  }

  private static void answer(Peer peer, int id, Future<int[]> call) throws Exception {
    peer.expect(Hex.mbap(id, READ)).send(Hex.mbap(id, "01 03 02 0063"));
    assertThat(call.get()).containsExactly(99);
  }

  @Test
  void aLateReplyIsDroppedEvenAfterTheIdsWrap() throws Exception {
    Peer peer = open(builder -> builder.maxInFlight(256));
    Scope.failureOf(read(unit.withTimeout(SHORT)), ModbusTimeoutException.class);
    peer.expect(Hex.mbap(1, READ));
    for (int first = 2; first <= 0xFFFF; first += 217) {
      List<Future<int[]>> calls = Stream.generate(() -> read(unit)).limit(217).toList();
      peer.take(217 * 12);
      peer.send(
          IntStream.range(first, first + 217)
              .mapToObj(id -> Hex.mbap(id, "01 03 02" + HexFormat.of().toHexDigits((short) id)))
              .collect(Collectors.joining()));
      assertThat(calls.get(216).get()).containsExactly(first + 216);
    }
    Future<int[]> next = read(unit);
    peer.expect(Hex.mbap(2, READ))
        .send(Hex.mbap(1, "01 03 02 0BAD") + Hex.mbap(2, "01 03 02 0063"));
    assertThat(next.get()).containsExactly(99);
  }

  @Test
  void pipelinedRepliesMayComeInAnyOrder() throws Exception {
    Peer peer = open(builder -> builder.maxInFlight(2));
    List<Future<int[]>> calls = List.of(read(unit), read(unit), read(unit));
    peer.expect(Hex.mbap(1, READ) + Hex.mbap(2, READ)).send(Hex.mbap(2, "01 03 02 0002"));
    answer(peer, 3, calls.get(2));
    peer.send(Hex.mbap(1, "01 03 02 0001"));
    assertThat(List.of(calls.get(0).get()[0], calls.get(1).get()[0])).containsExactly(1, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 01, 'transaction id 0, not 1', tolerateTransactionId()",
    "1, 07, 'unit id 7, not 1', tolerateUnitId()"
  })
  void wrongIdsAreRefusedUnlessTolerated(int id, String from, String ids, String option)
      throws Exception {
    Peer strict = open(builder -> builder);
    Future<int[]> refused = read(unit.withTimeout(SHORT));
    strict.expect(Hex.mbap(1, READ)).send(Hex.mbap(id, from + "03 02 0063"));
    assertThat(Scope.failureOf(refused, MalformedReplyException.class))
        .hasMessageContainingAll(ids, option);

    Peer tolerant =
        open(builder -> id == 0 ? builder.tolerateTransactionId() : builder.tolerateUnitId());
    Future<int[]> accepted = read(unit);
    tolerant.expect(Hex.mbap(1, READ)).send(Hex.mbap(id, from + "03 02 0063"));
    assertThat(accepted.get()).containsExactly(99);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0001 0000 0047 01 03 02 0063",
        "0001 0000 0004 01 03 02 0063",
        "4854 5450 2F31 2E31"
      })
  void aCorruptHeaderFailsTheCallAndReplacesTheConnection(String reply) throws Exception {
    Peer peer = open(builder -> builder);
    Future<int[]> call = read(unit.withTimeout(SHORT));
    peer.expect(Hex.mbap(1, READ)).send(reply);
    Scope.failureOf(call, MalformedReplyException.class);
    peer.expectEnd();
    answer(accept(), 2, read(unit));
    assertThat(master.counters().reconnects()).isEqualTo(1);
  }

  @Test
  void aReplyMayComeAByteAtATime() throws Exception {
    Peer peer = open(builder -> builder);
    Future<int[]> call = read(unit);
    peer.expect(Hex.mbap(1, READ));
    for (byte each : Hex.bytes(Hex.mbap(1, "01 03 02 0063"))) {
      peer.send(Hex.of(new byte[] {each}));
      Scope.injectPause(15);
    }
    assertThat(call.get()).containsExactly(99);
  }

  @ParameterizedTest
  @CsvSource({
    "false, 04 02 0063, function 0x04",
    "false, 03 04 0063 0000, '6 bytes, not 4'",
    "false, 03 04 0063, byte count",
    "false, 83 02 00, exception has 2 bytes",
    "true, 06 0000 0006, echoes",
    "true, 06 0001 0005, echoes"
  })
  void aReplyThatDoesNotFitIsNeverAValue(boolean isWrite, String reply, String words)
      throws Exception {
    Peer peer = open(builder -> builder);
    Future<?> call = isWrite ? write() : read(unit);
    peer.take(12);
    peer.send(Hex.mbap(1, "01" + reply));
    MalformedReplyException failure = Scope.failureOf(call, MalformedReplyException.class);
    assertThat(failure).hasMessageContaining(words);
    assertThat(failure.isOutcomeUnknown()).isEqualTo(isWrite);
  }

  @Test
  void pausesAfterConnectingAndBetweenRequests() throws Exception {
    long began = System.nanoTime();
    Peer peer =
        open(
            builder ->
                builder
                    .pauseAfterConnect(Duration.ofMillis(300))
                    .pauseBetweenRequests(Duration.ofMillis(200)));
    answer(peer, 1, read(unit));
    assertThat(Duration.ofNanos(System.nanoTime() - began)).isGreaterThan(Duration.ofMillis(300));
    answer(peer, 2, read(unit));
    assertThat(Duration.ofNanos(System.nanoTime() - began)).isGreaterThan(Duration.ofMillis(500));
  }

  @Test
  void afterAnIdleCloseAWriteGoesOutOnceOnANewConnection() throws Exception {
    Peer first = open(builder -> builder);
    answer(first, 1, read(unit));
    first.close();
    // A socket that another thread reads is only closed once that thread has let go.
    first.expectEnd();
    Future<?> call = write();
    Peer second = accept().expect(Hex.mbap(2, WRITE)).send(Hex.mbap(2, WRITE));
    assertThat(call.get()).isEqualTo(true);
    answer(second, 3, read(unit));
  }

  @Test
  void aWriteIsNotRepeatedAfterALostLinkThoughReadsAre() throws Exception {
    Peer peer = open(builder -> builder.readRetries(2));
    Future<?> call = write();
    peer.expect(Hex.mbap(1, WRITE)).close();
    LinkException failure = Scope.failureOf(call, LinkException.class);
    assertThat(failure)
        .hasMessageContaining("outcome is unknown")
        .matches(ModbusException::isOutcomeUnknown);

    Future<int[]> next = read(unit);
    accept().expect(Hex.mbap(2, READ)).close();
    answer(accept(), 3, next);
  }

  @Test
  void aWriteIsRepeatedByOptIn() throws Exception {
    Peer peer = open(builder -> builder.writeRetries(1));
    Future<?> call = write();
    peer.expect(Hex.mbap(1, WRITE)).close();
    accept().expect(Hex.mbap(2, WRITE)).send(Hex.mbap(2, WRITE));
    assertThat(call.get()).isEqualTo(true);
  }

  @Test
  void aConnectionThatStaysSilentIsReplaced() throws Exception {
    Peer peer = open(builder -> builder.responseTimeout(Duration.ofMillis(50)).readRetries(3));
    Future<int[]> call = read(unit);
    peer.take(3 * 12);
    peer.expectEnd();
    accept().expect(Hex.mbap(4, READ));
    assertThat(Scope.failureOf(call, ModbusTimeoutException.class))
        .hasMessageContaining("after 4 attempts");
  }

  @Test
  void aCallThatTimesOutIsCancelledOrFindsNoRoomIsNeverSent() throws Exception {
    Peer peer = open(builder -> builder.maxQueued(1));
    Future<int[]> first = read(unit);
    peer.expect(Hex.mbap(1, READ));
    assertThatThrownBy(() -> unit.withTimeout(Duration.ofMillis(50)).writeSingleRegister(0, 5))
        .isInstanceOf(ModbusTimeoutException.class)
        .hasMessageContaining("Nothing was sent");
    Future<?> cancelled = write();
    assertThatThrownBy(() -> unit.writeSingleRegister(0, 5))
        .isInstanceOf(QueueFullException.class)
        .hasMessageContaining("maxQueued");
    cancelled.cancel(false);
    peer.send(Hex.mbap(1, "01 03 02 0063"));
    assertThat(first.get()).containsExactly(99);
    answer(peer, 2, read(unit));
  }

  @Test
  void otherCallsGoAheadOfThoseWithLowPriority() throws Exception {
    Peer peer = open(builder -> builder);
    List<Future<?>> calls = new ArrayList<>(List.of(read(unit)));
    peer.expect(Hex.mbap(1, READ));
    calls.addAll(List.of(read(unit.withLowPriority()), write()));
    peer.send(Hex.mbap(1, "01 03 02 0063")).expect(Hex.mbap(2, WRITE));
    assertThat(calls.get(1)).isNotDone();
  }

  @Test
  void theDeadlineCoversAPeerThatStopsReading() throws Exception {
    VendorFunction big =
        VendorFunction.of(0x41, LengthRule.fixed(60_000), LengthRule.fixed(0))
            .withMaxDataLength(60_000);
    server = scope.own(Peer.listen());
    unit =
        scope
            .connect(
                server.getLocalPort(),
                builder -> builder.vendorFunction(big).maxInFlight(1000).timeout(SHORT))
            .unit(1);
    Request<byte[]> request = big.request(new byte[60_000]);
    List<CompletableFuture<byte[]>> calls =
        Stream.generate(() -> unit.sendAsync(request)).limit(500).toList();
    assertThat(
            calls.stream()
                .map(call -> Scope.failureOf(call, ModbusTimeoutException.class).getMessage()))
        .as("the socket's buffers filled up")
        .anyMatch(message -> message.contains("Nothing was sent"));
  }

  @Test
  void anInterruptEndsAWaitingCallAndSparesTheLink() throws Exception {
    Peer peer = open(builder -> builder.timeout(Duration.ofHours(1)));
    CompletableFuture<Thread> caller = new CompletableFuture<>();
    Future<String> call =
        scope.fork(
            () -> {
              caller.complete(Thread.currentThread());
              return catchThrowable(() -> unit.readHoldingRegisters(0, 1)).getMessage()
                  + Thread.interrupted();
            });
    peer.expect(Hex.mbap(1, READ));
    caller.get().interrupt();
    assertThat(call.get()).contains("interrupted").endsWith("true");
    peer.send(Hex.mbap(1, "01 03 02 0BAD"));
    answer(peer, 2, read(unit));
  }

  @Test
  void closeEndsSentAndQueuedCalls() throws Exception {
    Peer peer = open(builder -> builder.timeout(Duration.ofHours(1)).readRetries(5));
    Future<int[]> sent = scope.fork(() -> unit.readHoldingRegisters(0, 1));
    peer.expect(Hex.mbap(1, READ));
    Future<?> queued = write();
    master.close();
    assertThat(
            Stream.of(sent, queued, read(unit))
                .map(call -> Scope.failureOf(call, LinkException.class)))
        .allMatch(
            failure -> failure.getMessage().contains("closed") && !failure.isOutcomeUnknown());
    peer.expectEnd();
  }

  @Test
  void aCallbackThatBlocksDoesNotStallTheLink() throws Exception {
    Peer peer = open(builder -> builder);
    CompletableFuture<int[]> nested =
        unit.sendAsync(Requests.readHoldingRegisters(0, 1))
            .thenApply(first -> unit.sendAsync(Requests.readHoldingRegisters(0, 1)).join());
    peer.expect(Hex.mbap(1, READ)).send(Hex.mbap(1, "01 03 02 0001"));
    answer(peer, 2, nested);
  }

  @Test
  void closeCompletesAFutureThatACallbackWaitsFor() throws Exception {
    open(builder -> builder.pauseAfterConnect(Duration.ofSeconds(10)));
    CompletableFuture<int[]> first = unit.sendAsync(Requests.readHoldingRegisters(0, 1));
    CompletableFuture<int[]> second = unit.sendAsync(Requests.readHoldingRegisters(0, 1));
    Future<int[]> waiting = first.exceptionally(failure -> second.join());
    master.close();
    Scope.failureOf(waiting, LinkException.class);
  }

  @Test
  void anIdleCloseAfterAnOutageCostsNoCall() throws Exception {
    int port = Scope.freePort();
    master =
        scope.own(ModbusMaster.tcp(Scope.LOOPBACK, port).timeout(Scope.PATIENT).openInBackground());
    Scope.await("a failed attempt", () -> master.state() == ConnectionState.DISCONNECTED);
    server = scope.own(new ServerSocket(port, 5, InetAddress.getLoopbackAddress()));
    Peer unused = accept();
    master.awaitConnected(Scope.PATIENT);
    Scope.injectPause(200);
    unused.close();
    unused.expectEnd();
    Future<int[]> call = read(master.unit(1));
    answer(accept(), 1, call);
  }

  @Test
  void aDeviceThatIsDownAtStartUpCanBeWaitedFor() throws Exception {
    int port = Scope.freePort();
    assertThatThrownBy(() -> ModbusMaster.tcp(Scope.LOOPBACK, port).open())
        .isInstanceOf(LinkException.class)
        .hasMessageContainingAll("127.0.0.1:" + port, "refused");
    List<ConnectionState> states = new CopyOnWriteArrayList<>();
    master =
        scope.own(
            ModbusMaster.tcp(Scope.LOOPBACK, port)
                .timeout(Duration.ofHours(1))
                .onStateChange(states::add)
                .openInBackground());
    Scope.failureOf(read(master.unit(1)), LinkException.class);

    scope.own(
        ModbusSlave.tcp(Scope.LOOPBACK, port)
            .unit(1, new RegisterBank().set(Table.HOLDING_REGISTERS, 0, 7))
            .start());
    assertThat(read(master.awaitConnected(Scope.PATIENT).unit(1)).get()).containsExactly(7);
    master.close();
    Scope.await("the last state", () -> states.contains(ConnectionState.CLOSED));
    assertThat(states)
        .startsWith(ConnectionState.DISCONNECTED)
        .endsWith(ConnectionState.CONNECTING, ConnectionState.CONNECTED, ConnectionState.CLOSED);
  }
}
