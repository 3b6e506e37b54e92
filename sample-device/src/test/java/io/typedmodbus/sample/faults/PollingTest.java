package io.typedmodbus.sample.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.DeviceException;
import io.typedmodbus.device.Reading;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.poll.Poll;
import io.typedmodbus.poll.PollBuilder;
import io.typedmodbus.poll.Poller;
import io.typedmodbus.poll.Quality;
import io.typedmodbus.poll.Snapshot;
import io.typedmodbus.sample.E500Drive;
import io.typedmodbus.sample.E500DrivePoints;
import io.typedmodbus.sample.E500DriveProxy;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.RequestInfo;
import io.typedmodbus.slave.Verdict;
import io.typedmodbus.support.Scope;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PollingTest {
  private static final Duration PERIOD = Duration.ofMillis(10);

  @RegisterExtension final Scope scope = new Scope();
  private final RegisterBank bank =
      new RegisterBank()
          .add(Table.HOLDING_REGISTERS, 0x1002, 1)
          .add(Table.HOLDING_REGISTERS, 0xD000, 2);
  private volatile Function<RequestInfo, Verdict> gate = request -> Verdict.allow();
  private ModbusMaster master;
  private Poller poller;

  @BeforeEach
  void connect() {
    master =
        scope.connect(
            scope
                .serve(
                    slave ->
                        slave
                            .unit(1, bank)
                            .unit(2, bank)
                            .beforeRequest(request -> gate.apply(request)))
                .port(),
            builder -> builder);
    poller = scope.own(new Poller());
  }

  private PollBuilder<E500Drive> poll() {
    return poller.poll(new E500DriveProxy(master.unit(1)), PERIOD);
  }

  private static void awaitLatest(Poll<E500Drive> poll, Predicate<Snapshot<E500Drive>> condition) {
    Scope.await("a snapshot", () -> poll.latest().filter(condition).isPresent());
  }

  @Test
  void onlyChangesBeyondTheDeadbandAreTold() throws Exception {
    BlockingQueue<Double> told = new LinkedBlockingQueue<>();
    Poll<E500Drive> poll =
        poll().onChange(E500DrivePoints.SET_POINT, 0.2, sample -> told.add(sample.value())).start();
    assertThat(told.take()).isZero();
    for (int raw = 1; raw <= 3; raw++) {
      double value = raw / 10.0;
      bank.set(Table.HOLDING_REGISTERS, 0x1002, raw);
      awaitLatest(poll, snapshot -> snapshot.get(E500DrivePoints.SET_POINT).value() == value);
    }
    assertThat(told.take()).isEqualTo(0.3);
  }

  @Test
  void qualityIsKeptForEachPoint() {
    bank.set(Table.HOLDING_REGISTERS, 0xD000, 500);
    Poll<E500Drive> patient = poll().staleFor(Duration.ofHours(1)).start();
    Poll<E500Drive> strict = poll().staleFor(Duration.ZERO).start();
    awaitLatest(patient, snapshot -> snapshot.model().value().outputFrequency == 50);

    gate = request -> request.address() == 0xD000 ? Verdict.refuse(4) : Verdict.allow();
    Instant refusedFrom = Instant.now().plusSeconds(1);
    awaitLatest(patient, snapshot -> snapshot.quality() == Quality.STALE);
    Snapshot<E500Drive> stale = patient.latest().orElseThrow();
    assertThat(stale.get(E500DrivePoints.OUTPUT_FREQUENCY))
        .matches(
            sample ->
                sample.value() == 50
                    && sample.time().isBefore(refusedFrom)
                    && sample.failure().isPresent());
    assertThat(stale.get(E500DrivePoints.SET_POINT).quality()).isEqualTo(Quality.GOOD);
    awaitLatest(strict, snapshot -> snapshot.quality() == Quality.FAILED);
    assertThatThrownBy(() -> strict.latest().orElseThrow().model().value())
        .isInstanceOf(DeviceException.class);

    gate = request -> Verdict.allow();
    awaitLatest(strict, snapshot -> snapshot.quality() == Quality.GOOD);
  }

  @Test
  void anOverrunSkipsAndNeverPilesUp() {
    CompletableFuture<Verdict> release = new CompletableFuture<>();
    gate = request -> release.join();
    Poll<E500Drive> poll = poll().points(E500DrivePoints.SET_POINT).start();
    Scope.await("skipped rounds", () -> poll.skipped() >= 20 && master.counters().requests() > 0);
    poll.close();
    release.complete(Verdict.allow());
    master.unit(1).withLowPriority().readHoldingRegisters(0x1002, 1);
    assertThat(master.counters().requests()).isEqualTo(2);
  }

  @Test
  void theFirstRoundWaitsForTheInitialDelay() throws Exception {
    CompletableFuture<Long> askedAt = new CompletableFuture<>();
    gate =
        request -> {
          askedAt.complete(System.nanoTime());
          return Verdict.allow();
        };
    Duration delay = Duration.ofMillis(300);
    long startedAt = System.nanoTime();
    Poll<E500Drive> poll = poll().initialDelay(delay).start();
    awaitLatest(poll, snapshot -> snapshot.quality() == Quality.GOOD);
    assertThat(Duration.ofNanos(askedAt.get() - startedAt)).isGreaterThanOrEqualTo(delay);
  }

  @Test
  void aReadWithLowPriorityLetsALaterCallGoFirst() throws Exception {
    bank.set(Table.HOLDING_REGISTERS, 0xD000, 500);
    CompletableFuture<Verdict> release = new CompletableFuture<>();
    BlockingQueue<Integer> asked = new LinkedBlockingQueue<>();
    gate =
        request -> {
          asked.add(request.address());
          return release.join();
        };
    Request<?> other = Requests.readHoldingRegisters(0x1002, 1);
    Future<?> running = master.unit(1).sendAsync(other);
    asked.take();
    E500DriveProxy drive = new E500DriveProxy(master.unit(1));
    CompletableFuture<Thread> started = new CompletableFuture<>();
    Future<Reading<E500Drive>> low =
        scope.fork(
            () -> {
              started.complete(Thread.currentThread());
              return drive.readWithLowPriority(List.of(E500DrivePoints.OUTPUT_FREQUENCY));
            });
    Thread caller = started.get();
    Scope.await("the read to be queued", () -> LockSupport.getBlocker(caller) != null);
    Future<?> later = master.unit(1).sendAsync(other);
    release.complete(Verdict.allow());

    running.get();
    later.get();
    assertThat(low.get().get(E500DrivePoints.OUTPUT_FREQUENCY)).isEqualTo(50);
    assertThat(asked).containsExactly(0x1002, 0xD000);
  }

  @Test
  void aListenerThatThrowsOrBlocksStopsNoOther() {
    CompletableFuture<Void> never = new CompletableFuture<>();
    scope.own(() -> never.complete(null));
    AtomicInteger thrown = new AtomicInteger();
    AtomicInteger heard = new AtomicInteger();
    poll()
        .onSnapshot(snapshot -> never.join())
        .onSnapshot(
            snapshot -> {
              throw new IllegalStateException("call " + thrown.incrementAndGet());
            })
        .onSnapshot(snapshot -> heard.incrementAndGet())
        .start();
    Scope.await("more rounds", () -> heard.get() > 5 && thrown.get() > 1);
  }

  @Test
  void aDeadUnitLeavesTheBusToTheOthers() {
    AtomicInteger deadAsked = new AtomicInteger();
    AtomicInteger liveAsked = new AtomicInteger();
    gate =
        request -> {
          (request.unit() == 2 ? deadAsked : liveAsked).incrementAndGet();
          return request.unit() == 2 ? Verdict.silence() : Verdict.allow();
        };
    Poll<E500Drive> dead =
        poller
            .poll(new E500DriveProxy(master.unit(2).withTimeout(Duration.ofMillis(100))), PERIOD)
            .points(E500DrivePoints.SET_POINT)
            .start();
    poll().points(E500DrivePoints.SET_POINT).start();
    Scope.await("the live unit's rounds", () -> liveAsked.get() >= 50);
    // Taking turns, it would have been asked as often as the live one.
    assertThat(deadAsked.get()).isBetween(1, 10);
    gate = request -> Verdict.allow();
    awaitLatest(dead, snapshot -> snapshot.quality() == Quality.GOOD);
  }
}
