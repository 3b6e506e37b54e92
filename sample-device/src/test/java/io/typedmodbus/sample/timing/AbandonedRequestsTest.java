package io.typedmodbus.sample.timing;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.typedmodbus.gateway.ModbusGateway;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.sample.E500Drive;
import io.typedmodbus.sample.E500DrivePoints;
import io.typedmodbus.sample.E500DriveRegisterMap;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.RegisterSpan;
import io.typedmodbus.slave.SlaveHandler;
import io.typedmodbus.support.BusDevice;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.PtyPair;
import io.typedmodbus.support.Scope;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Requests at a slave or gateway whose master has gone, or has moved on. */
class AbandonedRequestsTest {
  private static final Table HOLDING = Table.HOLDING_REGISTERS;

  @RegisterExtension final Scope scope = new Scope();
  private final CompletableFuture<Void> release = new CompletableFuture<>();
  private final List<Integer> written = new CopyOnWriteArrayList<>();

  /** Its first write stalls until the release, as on a locked object. */
  private final SlaveHandler stalling =
      new SlaveHandler() {
        private final AtomicBoolean first = new AtomicBoolean(true);

        @Override
        public void writeHoldingRegisters(RegisterSpan registers) {
          if (first.getAndSet(false)) {
            release.join();
          }
          written.add(registers.get(0));
        }
      };

  private static String write(int address, int value) {
    return Hex.mbap(value, "01 06 %04X %04X".formatted(address, value));
  }

  private Peer connect(ModbusSlave slave) throws IOException {
    return scope.own(Peer.connectTo(slave.port()));
  }

  @Test
  void theConfirmedValueStaysAfterTheObjectWasLocked() throws Exception {
    E500Drive drive = new E500Drive();
    E500DriveRegisterMap map = new E500DriveRegisterMap(drive);
    map.onWrite(
        E500DrivePoints.SET_POINT, (before, after) -> written.add((int) Math.round(10 * after)));
    ModbusSlave slave = scope.serve(builder -> builder.unit(1, map));
    ModbusUnit unit = scope.connect(slave.port(), master -> master.timeout(ofMillis(200))).unit(1);
    AtomicInteger value = new AtomicInteger();
    Future<Integer> confirmed;
    synchronized (drive) {
      confirmed =
          scope.fork(
              () -> {
                Throwable failure;
                do {
                  failure =
                      catchThrowable(
                          () -> unit.writeSingleRegister(0x1002, value.incrementAndGet()));
                } while (failure != null);
                return value.get();
              });
      Scope.await("three abandoned connections", () -> value.get() >= 10);
    }

    int last = confirmed.get();
    Scope.await(
        "every request",
        () ->
            slave.counters().requests() == unit.master().counters().requests()
                && slave.connections() == 1);
    assertThat(written).isSorted().endsWith(last).doesNotContain(2, 3, 4, 5, 6);
  }

  @ParameterizedTest
  @CsvSource({"0, false", "1, true"})
  void aWriteWaitsForAnOlderOneToItsAddressOrFromAGoneMaster(int address, boolean gone)
      throws Exception {
    ModbusSlave slave = scope.serve(builder -> builder.unit(1, stalling));
    Peer older = connect(slave).send(write(0, 1));
    Scope.await("the older write", () -> slave.counters().requests() == 1);
    if (gone) {
      older.close();
      Scope.await("its end", () -> slave.connections() == 0);
    }
    Peer newer = connect(slave).send(write(address, 2));
    Scope.await("the newer write", () -> slave.counters().requests() == 2);
    Scope.injectPause(100);

    release.complete(null);

    newer.expect(write(address, 2));
    assertThat(written).containsExactly(1, 2);
  }

  @Test
  void aStalledWriteDoesNotHoldUpAnotherMastersWriteElsewhere() throws Exception {
    scope.own(() -> release.complete(null));
    ModbusSlave slave = scope.serve(builder -> builder.unit(1, stalling));
    connect(slave).send(write(0, 1));
    Scope.await("the first write", () -> release.getNumberOfDependents() > 0);

    connect(slave).send(write(1, 2)).expect(write(1, 2));
  }

  @Test
  void aMasterThatClosesItsHalfWithTheRequestIsAnswered() throws Exception {
    ModbusSlave slave = scope.serve(builder -> builder.unit(1, stalling));
    Socket socket = scope.own(new Socket(InetAddress.getLoopbackAddress(), slave.port()));
    Peer peer = Peer.of(socket).send(write(0, 1));
    socket.shutdownOutput();
    Scope.await("the write", () -> release.getNumberOfDependents() > 0);
    Scope.injectPause(200);

    release.complete(null);

    peer.expect(write(0, 1)).expectEnd();
  }

  @Test
  void aGatewayDropsTheWritesOfClientsThatHaveGone() throws Exception {
    BusDevice bus = new BusDevice(scope);
    bus.conduct = request -> release.thenApply(unused -> request.reply()).join();
    ModbusMaster master = bus.master(builder -> builder.timeout(Scope.PATIENT));
    ModbusSlave gateway =
        scope.own(ModbusGateway.on(ModbusSlave.tcp(Scope.LOOPBACK, 0)).forward(master, 1).start());
    Future<?> holdingTheBus = master.unit(1).sendAsync(Requests.readHoldingRegisters(0, 1));
    for (int value = 1; value <= 4; value++) {
      try (Peer client = Peer.connectTo(gateway.port())) {
        client.send(write(value % 2, value));
        Scope.injectPause(150);
      }
    }
    Peer patient = connect(gateway).send(write(0, 5));
    Scope.await("all requests", () -> gateway.counters().requests() == 5);
    Scope.injectPause(100);

    release.complete(null);

    patient.expect(write(0, 5));
    assertThat(holdingTheBus).succeedsWithin(Scope.PATIENT);
    assertThat(
            bus.heard.stream()
                .filter(request -> request.function() == 6)
                .map(BusDevice.Asked::value))
        .containsExactly(5);
  }

  @Test
  void aReplyWhoseTurnHasPassedIsNeverSent() throws Exception {
    PtyPair line = scope.own(new PtyPair());
    Peer master = scope.own(line.farPeer());
    scope.own(ModbusSlave.serial(line.near, "9600 8N1").unit(1, stalling).start());
    for (String request :
        List.of(
            "01 06 0000 0001",
            "01 06 0000 0002",
            "00 06 0000 0003",
            "01 06 0000 0004",
            "09 03 0000 0001")) {
      master.send(Hex.rtu(request));
      Scope.injectPause(100);
    }

    release.complete(null);
    Scope.await("the broadcast, which nobody waited for", () -> written.contains(3));

    master.send(Hex.rtu("01 06 0000 0005")).expect(Hex.rtu("01 06 0000 0005"));
    assertThat(written).containsExactly(1, 3, 5);
  }

  @Test
  void listenOnlySilencesOneConnection() throws Exception {
    ModbusSlave slave =
        scope.serve(
            builder ->
                builder
                    .unit(1, new RegisterBank().set(HOLDING, 0, 7))
                    .afterRequest((request, verdict) -> written.add(request.function())));
    String read = Hex.mbap(2, "01 03 0000 0001");
    String reply = Hex.mbap(2, "01 03 02 0007");
    Peer silenced = connect(slave).send(Hex.mbap(1, "01 08 0004 0000") + write(0, 9));
    Scope.await("both requests", () -> written.size() == 2);

    connect(slave).send(read).expect(reply);
    silenced.send(Hex.mbap(3, "01 08 0001 0000") + read).expect(reply);
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 1500})
  void aLongPipelineOfOlderWritesNeverLandsAfterANewerOne(int writes) throws Exception {
    ModbusSlave slave = scope.serve(builder -> builder.unit(1, stalling));
    Socket socket = scope.own(new Socket(InetAddress.getLoopbackAddress(), slave.port()));
    Peer older = Peer.of(socket);
    older.send(
        IntStream.rangeClosed(1, writes)
            .mapToObj(value -> write(0, value))
            .collect(Collectors.joining()));
    Scope.await("the first write", () -> release.getNumberOfDependents() > 0);
    Scope.injectPause(200);
    socket.shutdownOutput();
    Peer newer = connect(slave).send(write(0, 9999));
    Scope.injectPause(200);

    release.complete(null);

    newer.expect(write(0, 9999));
    Scope.await(
        "every request", () -> slave.connections() == 1 && slave.counters().requests() > writes);
    assertThat(written).isSorted().endsWith(9999);
  }

  @Test
  void aGatewaySendsEveryBroadcastThoughItsClientHasGone() throws Exception {
    BusDevice bus = new BusDevice(scope);
    bus.conduct = request -> "";
    ModbusMaster master =
        bus.master(builder -> builder.timeout(ofMillis(500)).pauseAfterBroadcast(ofMillis(50)));
    ModbusSlave gateway =
        scope.own(ModbusGateway.on(ModbusSlave.tcp(Scope.LOOPBACK, 0)).forward(master, 0).start());

    try (Peer client = Peer.connectTo(gateway.port())) {
      for (int value = 0; value < 15; value++) {
        client.send(Hex.mbap(value, "00 06 0000 %04X".formatted(value)));
      }
    }

    Scope.await("every broadcast", () -> bus.heard.size() == 15);
    assertThat(bus.heard).extracting(BusDevice.Asked::value).isSorted();
  }
}
