package io.typedmodbus.sample.timing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.QueueFullException;
import io.typedmodbus.link.Link;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.sample.E500DrivePoints;
import io.typedmodbus.sample.E500DriveProxy;
import io.typedmodbus.support.BusDevice;
import io.typedmodbus.support.Scope;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What one caller does must not harm the others. */
class CallersTest {
  @RegisterExtension final Scope scope = new Scope();

  @Test
  void anInterruptEndsOnlyItsOwnCall() throws Exception {
    BusDevice bus = new BusDevice(scope);
    // At this rate a caller spends most of its time in the silence before its request.
    ModbusMaster master = bus.master("1200 8N1", builder -> builder.timeout(Scope.PATIENT));
    CompletableFuture<Thread> victim = new CompletableFuture<>();
    AtomicInteger interrupted = new AtomicInteger();
    Future<?> reads =
        scope.fork(
            () -> {
              victim.complete(Thread.currentThread());
              while (interrupted.get() < 10) {
                BusDevice.read(master.unit(1), 1);
                interrupted.addAndGet(Thread.interrupted() ? 1 : 0);
              }
              return null;
            });
    Future<?> writes =
        scope.fork(
            () -> {
              for (int value = 0; !reads.isDone(); value++) {
                master.unit(1).writeSingleRegister(0, value);
                Scope.injectPause(100);
              }
              return null;
            });

    while (!reads.isDone()) {
      Scope.injectPause(45);
      victim.get().interrupt();
    }

    assertThat(writes).succeedsWithin(Scope.PATIENT);
    assertThat(master.counters().reconnects()).isZero();
  }

  @Test
  void callbacksThatRetryAtOnceCannotStarveTheLink() throws Exception {
    ModbusUnit unit =
        new BusDevice(scope)
            .master(master -> master.timeout(Duration.ofMillis(500)).maxQueued(4))
            .unit(1);
    CountDownLatch ended = new CountDownLatch(50);

    IntStream.range(0, 50).forEach(address -> insist(unit, address, ended));

    assertThat(ended.await(Scope.PATIENT.toSeconds(), TimeUnit.SECONDS)).isTrue();
    assertThat(unit.master().counters().requests()).isGreaterThan(25);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the callback takes every outcome
  private static void insist(ModbusUnit unit, int address, CountDownLatch ended) {
    unit.sendAsync(Requests.readHoldingRegisters(address, 1))
        .whenComplete(
            (value, failure) -> {
              if (failure instanceof QueueFullException) {
                insist(unit, address, ended);
              } else {
                ended.countDown();
              }
            });
  }

  @Test
  void cancellingABatchWithdrawsItsQueuedWrite() throws Exception {
    BusDevice bus = new BusDevice(scope);
    CompletableFuture<Void> release = new CompletableFuture<>();
    bus.conduct = request -> release.thenApply(unused -> request.reply()).join();
    ModbusUnit unit = bus.master(master -> master.timeout(Scope.PATIENT).maxQueued(1)).unit(1);
    Future<?> holdingTheBus = unit.sendAsync(Requests.readHoldingRegisters(0, 1));
    Scope.await("the first request", () -> bus.heard.size() == 1);
    Future<?> batch =
        new E500DriveProxy(unit).batch().set(E500DrivePoints.SET_POINT, 5.0).writeAsync();
    Scope.injectPause(200);

    batch.cancel(false);
    Scope.await(
        "its place in the queue",
        () ->
            catchThrowable(() -> unit.withTimeout(Duration.ofMillis(1)).readCoils(0, 1))
                instanceof ModbusTimeoutException);
    release.complete(null);

    assertThat(BusDevice.read(unit, 9)).isEqualTo(9);
    assertThat(holdingTheBus).succeedsWithin(Scope.PATIENT);
    assertThat(bus.heard).extracting(BusDevice.Asked::function).containsExactly(3, 3);
  }

  @Test
  void closingOnAnInterruptedThreadStillWaitsForThePortToClose() throws Exception {
    AtomicBoolean closed = new AtomicBoolean();
    OutputStream slowToClose =
        new ByteArrayOutputStream() {
          @Override
          public void close() {
            Scope.injectPause(100);
            closed.set(true);
          }
        };
    Pipe pipe = Pipe.open();
    scope.own(pipe.sink());
    InputStream silent = Channels.newInputStream(pipe.source());
    ModbusMaster master = ModbusMaster.over("port", () -> Link.of(silent, slowToClose)).open();

    Thread.currentThread().interrupt();
    master.close();

    assertThat(Thread.interrupted()).isTrue();
    assertThat(closed).isTrue();
  }
}
