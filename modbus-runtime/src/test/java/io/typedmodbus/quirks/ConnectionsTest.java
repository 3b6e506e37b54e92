package io.typedmodbus.quirks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.LinkException;
import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.TracedFrame;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.master.ConnectionState;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.support.BusDevice;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.Scope;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Devices that are particular about their connections. */
class ConnectionsTest {
  private static final String READ = "0000 0006 01 03 0000 0001";
  private static final Request<int[]> REQUEST = Requests.readHoldingRegisters(0, 1);

  @RegisterExtension final Scope scope = new Scope();

  private Scripted device() throws IOException {
    return new Scripted(scope, request -> request.substring(0, 4) + "0000 0005 01 03 02 002A");
  }

  @Test
  void oneRequestOnEachConnection() throws Exception {
    Scripted device = device();
    device.closesAfterReply = true;
    ModbusUnit strict = device.unit(Framing.TCP, builder -> builder);
    Future<int[]> first = strict.sendAsync(REQUEST);
    assertThat(Scope.failureOf(strict.sendAsync(REQUEST), LinkException.class))
        .hasMessageContaining("closeWhenIdle(Duration.ZERO)");
    assertThat(first.get()).containsExactly(42);
    strict.master().close();

    List<ConnectionState> states = new CopyOnWriteArrayList<>();
    ModbusUnit unit =
        device.unit(
            Framing.TCP,
            builder -> builder.closeWhenIdle(Duration.ZERO).onStateChange(states::add));
    for (Future<int[]> call : Stream.generate(() -> unit.sendAsync(REQUEST)).limit(10).toList()) {
      assertThat(call.get()).containsExactly(42);
    }
    assertThat(unit.send(REQUEST)).containsExactly(42);
    assertThat(states).containsExactly(ConnectionState.CONNECTED);
    assertThat(unit.master().counters().reconnects()).isZero();
  }

  @Test
  void twoMastersTakeTurnsOnOneConnection() throws IOException {
    Scripted device = device();
    ModbusUnit one =
        device.unit(Framing.TCP, builder -> builder.closeWhenIdle(Duration.ofMillis(50)));
    ModbusUnit other =
        device.unit(Framing.TCP, builder -> builder.closeWhenIdle(Duration.ofMillis(50)));
    for (ModbusUnit unit : List.of(one, other, one, other)) {
      assertThat(unit.send(REQUEST)).containsExactly(42);
    }
    Scope.await("all connections to end", () -> device.endings.get() == device.connections.get());
    assertThat(device.connections).hasValueGreaterThanOrEqualTo(4);
  }

  @Test
  void aDeviceWhoseOneConnectionIsTakenIsNamed() throws Exception {
    ServerSocket server = scope.own(Peer.listen());
    Future<int[]> call =
        scope.connect(server.getLocalPort(), builder -> builder).unit(1).sendAsync(REQUEST);
    Peer.of(server.accept()).expect("0001" + READ).close();
    assertThat(Scope.failureOf(call, LinkException.class)).hasMessageContaining("closeWhenIdle");
  }

  @Test
  void aClosedLinkRecoversFromAnOutage() {
    RegisterBank bank = new RegisterBank().set(Table.HOLDING_REGISTERS, 0, 42);
    ModbusSlave slave = scope.serve(builder -> builder.unit(1, bank));
    ModbusUnit unit =
        scope.connect(slave.port(), builder -> builder.closeWhenIdle(Duration.ZERO)).unit(1);
    assertThat(unit.send(REQUEST)).containsExactly(42);
    slave.close();
    assertThatThrownBy(() -> unit.send(REQUEST)).isInstanceOf(LinkException.class);
    ModbusSlave again =
        scope.own(ModbusSlave.tcp(Scope.LOOPBACK, slave.port()).unit(1, bank).start());
    unit.master().awaitConnected(Scope.PATIENT);
    assertThat(unit.send(REQUEST)).containsExactly(42);
    Scope.await("the connection to end", () -> again.connections() == 0);
  }

  @Test
  void udpRepliesGoToAFixedPort() throws Exception {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    DatagramSocket device = scope.own(new DatagramSocket(0, loopback));
    int fixed;
    try (DatagramSocket taken = new DatagramSocket(0, loopback)) {
      fixed = taken.getLocalPort();
      assertThatThrownBy(
              ModbusMaster.udp(Scope.LOOPBACK, device.getLocalPort()).localPort(fixed)::open)
          .hasMessageContaining("local port " + fixed + " is taken");
    }
    Callable<Void> answer =
        () -> {
          device.receive(new DatagramPacket(new byte[64], 64));
          byte[] reply = Hex.bytes("0001 0000 0005 01 03 02 002A");
          device.send(new DatagramPacket(reply, reply.length, loopback, fixed));
          return null;
        };
    ModbusMaster strict =
        scope.own(
            ModbusMaster.udp(Scope.LOOPBACK, device.getLocalPort())
                .timeout(Duration.ofMillis(300))
                .open());
    Future<int[]> lost = strict.unit(1).sendAsync(REQUEST);
    answer.call();
    assertThat(Scope.failureOf(lost, ModbusTimeoutException.class))
        .hasMessageContaining("localPort");
    for (int round = 0; round < 3; round++) {
      try (ModbusMaster master =
          ModbusMaster.udp(Scope.LOOPBACK, device.getLocalPort()).localPort(fixed).open()) {
        Future<int[]> call = master.unit(1).sendAsync(REQUEST);
        answer.call();
        assertThat(call.get()).containsExactly(42);
      }
    }
  }

  @Test
  void aDeviceDialsInAndItsNewestConnectionCounts() throws Exception {
    List<TracedFrame> frames = new CopyOnWriteArrayList<>();
    ModbusMaster master =
        scope.own(
            ModbusMaster.listen(Scope.LOOPBACK, 0)
                .timeout(Scope.PATIENT)
                .trace(frames::add)
                .open());
    ModbusUnit unit = master.unit(1);
    assertThatThrownBy(() -> unit.withTimeout(Duration.ofMillis(50)).send(REQUEST))
        .hasMessageContaining("for the device to dial in");

    Future<int[]> waiting = unit.sendAsync(REQUEST);
    Peer first = scope.own(Peer.connectTo(master.port()));
    first.expect("0001" + READ).send("0001 0000 0005 01 03 02 002A");
    assertThat(waiting.get()).containsExactly(42);

    Future<?> write = unit.sendAsync(Requests.writeSingleRegister(0, 1));
    first.take(12);
    Peer second = scope.own(Peer.connectTo(master.port()));
    assertThat(Scope.failureOf(write, LinkException.class).isOutcomeUnknown()).isTrue();
    first.expectEnd();
    Future<int[]> next = unit.sendAsync(REQUEST);
    second.expect("0003" + READ).send("0003 0000 0005 01 03 02 002B");
    assertThat(next.get()).containsExactly(43);

    // A modem's heartbeat, which is no frame.
    second.send(Hex.of("IMEI:0123456789".getBytes(StandardCharsets.US_ASCII)));
    next = unit.sendAsync(REQUEST);
    second.expect("0004" + READ).send("0004 0000 0005 01 03 02 002C");
    assertThat(next.get()).containsExactly(44);

    master.close();
    second.expectEnd();
    scope.own(ModbusMaster.listen(Scope.LOOPBACK, master.port()).open());
    assertThatThrownBy(ModbusMaster.listen(Scope.LOOPBACK, master.port())::open)
        .isInstanceOf(LinkException.class)
        .hasMessageContaining("choose a free port");
  }

  @ParameterizedTest
  @EnumSource(names = {"TCP", "RTU"})
  void heartbeatsBetweenCallsDoNotPileUp(Framing framing) throws Exception {
    LongAdder discarded = new LongAdder();
    ModbusMaster master =
        scope.own(
            ModbusMaster.listen(Scope.LOOPBACK, 0)
                .framing(framing)
                .timeout(Scope.PATIENT)
                .trace(
                    frame ->
                        discarded.add(frame.direction() == TracedFrame.Direction.DISCARDED ? 1 : 0))
                .open());
    Peer modem = scope.own(Peer.connectTo(master.port()));
    for (int id = 1; id <= 3; id++) {
      Future<int[]> call = scope.fork(() -> master.unit(1).send(REQUEST));
      modem
          .expect(Hex.frame(framing, id, "01 03 0000 0001"))
          .send(Hex.frame(framing, id, "01 03 02 002A"));
      assertThat(call.get()).containsExactly(42);
      long before = discarded.sum();
      modem.send(Hex.of("IMEI:0123456789".repeat(2000).getBytes(StandardCharsets.US_ASCII)));
      Scope.await("them to be read", () -> discarded.sum() >= before + 29);
    }
  }

  @Test
  void aSilentUnitDoesNotCostTheModemItsConnection() throws Exception {
    ModbusMaster master =
        scope.own(
            ModbusMaster.at("rtu+listen://127.0.0.1:0?timeout=20s&responseTimeout=200ms").open());
    Peer modem = scope.own(Peer.connectTo(master.port()));
    assertThat(BusDevice.read(master.unit(2), 0)).isEqualTo(-1);
    Future<int[]> call = master.unit(1).withTimeout(Scope.PATIENT).sendAsync(REQUEST);
    modem
        .expect(Hex.rtu("02 03 0000 0001") + Hex.rtu("01 03 0000 0001"))
        .send(Hex.rtu("01 03 02 002A"));
    assertThat(call.get()).containsExactly(42);
  }
}
