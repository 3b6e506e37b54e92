package io.typedmodbus.timing;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.TracedFrame;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.support.BusDevice;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A tracer is a user's code, and may take locks and call back. */
class TracersTest {
  @RegisterExtension final Scope scope = new Scope();
  private final List<TracedFrame.Direction> seen = new ArrayList<>();

  private synchronized void record(TracedFrame frame) {
    seen.add(frame.direction());
  }

  private synchronized List<TracedFrame.Direction> readHoldingTheLock(ModbusUnit unit) {
    assertThat(BusDevice.readEach(unit, 1, 2)).containsExactly(1, 2);
    return List.copyOf(seen);
  }

  @Test
  void aTracerMayShareALockWithTheCaller() throws Exception {
    ModbusUnit unit = new BusDevice(scope).master(builder -> builder.trace(this::record)).unit(1);

    assertThat(scope.fork(() -> readHoldingTheLock(unit)))
        .succeedsWithin(Scope.PATIENT)
        .isEqualTo(
            List.of(
                TracedFrame.Direction.SENT,
                TracedFrame.Direction.RECEIVED,
                TracedFrame.Direction.SENT,
                TracedFrame.Direction.RECEIVED));
  }

  @Test
  void aTracerMayCloseItsMaster() throws Exception {
    ModbusSlave slave = scope.serve(builder -> builder.unit(1, new RegisterBank()));
    CompletableFuture<ModbusMaster> master = new CompletableFuture<>();
    AtomicInteger frames = new AtomicInteger();
    CompletableFuture<Void> closed = new CompletableFuture<>();
    Consumer<TracedFrame> tracer =
        frame -> {
          if (frames.incrementAndGet() == 4) {
            master.join().close();
            closed.complete(null);
          }
        };
    master.complete(scope.connect(slave.port(), builder -> builder.maxInFlight(8).trace(tracer)));

    List<CompletableFuture<int[]>> calls =
        Stream.generate(() -> master.join().unit(1).sendAsync(Requests.readHoldingRegisters(0, 1)))
            .limit(8)
            .toList();

    assertThat(closed).succeedsWithin(Scope.PATIENT);
    Scope.await("every call", () -> calls.stream().allMatch(Future::isDone));
  }

  @Test
  void aSlavesBlockedTracerHoldsUpNobodyElse() throws Exception {
    CompletableFuture<Void> release = new CompletableFuture<>();
    ModbusSlave slave =
        scope.serve(
            builder ->
                builder
                    .unit(1, new RegisterBank().set(Table.HOLDING_REGISTERS, 0, 7))
                    .trace(frame -> release.join()));
    scope.own(() -> release.complete(null));
    Peer first = scope.own(Peer.connectTo(slave.port())).send(Hex.mbap(1, "01 03 0000 0001"));
    Scope.await("the tracer", () -> release.getNumberOfDependents() > 0);

    assertThat(BusDevice.read(scope.connect(slave.port(), builder -> builder).unit(1), 0))
        .isEqualTo(7);

    release.complete(null);
    first.expect(Hex.mbap(1, "01 03 02 0007"));
  }

  @Test
  void aTracerSeesABlockingCallsRequestBeforeItsDevice() {
    List<String> seen = new CopyOnWriteArrayList<>();
    ModbusSlave slave =
        scope.serve(
            builder ->
                builder
                    .unit(1, new RegisterBank().add(Table.COILS, 0, 1))
                    .trace(frame -> seen.add("slave")));
    Consumer<TracedFrame> slow =
        frame -> {
          Scope.injectPause(10);
          seen.add("master");
        };
    scope.connect(slave.port(), builder -> builder.trace(slow)).unit(1).readCoils(0, 1);
    assertThat(seen).containsExactly("master", "slave", "slave", "master");
  }
}
