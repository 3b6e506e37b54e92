package io.typedmodbus.host;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.QueueFullException;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.poll.Poller;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.SlaveBuilder;
import io.typedmodbus.slave.Verdict;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.Registers;
import io.typedmodbus.support.Scope;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.StreamHandler;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Log handlers, callbacks and a slave's handlers that block, with real threads. */
class BlockedThreadsTest {
  private static final Request<int[]> READ = Requests.readHoldingRegisters(0, 1);

  @RegisterExtension final Scope scope = new Scope();
  private final CompletableFuture<Void> release = new CompletableFuture<>();
  private final Semaphore answers = new Semaphore(0);
  private final RegisterBank bank = new RegisterBank().add(Table.HOLDING_REGISTERS, 0, 100);

  @AfterEach
  void letGo() {
    release.complete(null);
  }

  /** Starts a slave that answers one request for each permit, after it has run a task. */
  private ModbusSlave slaveWithPermits(UnaryOperator<SlaveBuilder> settings, Runnable onRequest) {
    return scope.serve(
        builder ->
            settings
                .apply(builder)
                .unit(1, bank)
                .beforeRequest(
                    request -> {
                      onRequest.run();
                      answers.acquireUninterruptibly();
                      return Verdict.allow();
                    }));
  }

  private static long threadsOfTheLibrary() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("typed-modbus-"))
        .count();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLogHandlerThatBlocksOrThrowsHoldsUpNoCall(boolean throwsInstead) throws Exception {
    CountDownLatch logging = new CountDownLatch(1);
    Handler bad =
        new StreamHandler() {
          @Override
          public synchronized void publish(LogRecord line) {
            logging.countDown();
            if (throwsInstead) {
              throw new NoClassDefFoundError("the formatter");
            }
            release.join();
          }
        };
    Logger logger = Logger.getLogger("io.typedmodbus");
    logger.addHandler(bad);
    scope.own(() -> logger.removeHandler(bad));
    ModbusSlave full =
        scope.serve(builder -> builder.unit(1, bank).maxConnections(1).idleTimeout(ofMillis(300)));
    Peer admitted = scope.own(Peer.connectTo(full.port()));
    scope.own(Peer.connectTo(full.port())).expectEnd();
    logging.await();

    ServerSocket silent = scope.own(Peer.listen());
    ModbusUnit unit =
        scope.connect(silent.getLocalPort(), builder -> builder.timeout(ofMillis(500))).unit(1);
    Scope.failureOf(unit.sendAsync(READ), ModbusTimeoutException.class);
    Scope.failureOf(scope.fork(() -> unit.send(READ)), ModbusTimeoutException.class);
    admitted.expectEnd();
    assertThat(scope.connect(full.port(), builder -> builder).unit(1).send(READ))
        .containsExactly(0);
  }

  @Test
  void aMasterThatLeavesAStuckUnitTakesNoPlaces() throws Exception {
    ModbusSlave slave =
        scope.serve(
            builder ->
                builder
                    .maxConnections(4)
                    .unit(1, bank)
                    .unit(2, bank)
                    .beforeRequest(
                        request ->
                            request.unit() == 2
                                ? Verdict.allow()
                                : release.thenApply(done -> Verdict.allow()).join()));
    for (int i = 1; i <= 15; i++) {
      int asked = i;
      try (Peer master = Peer.connectTo(slave.port())) {
        master.send(Hex.mbap(1, "01 03 0000 0001"));
        Scope.await("the request", () -> release.getNumberOfDependents() == asked);
      }
      Scope.await("its end", () -> slave.connections() == 0);
    }
    assertThat(scope.connect(slave.port(), builder -> builder).unit(2).send(READ))
        .containsExactly(0);
  }

  @Test
  void silentDevicesHoldNoThreads() throws IOException {
    ServerSocket silent = scope.own(new ServerSocket(0, 400, InetAddress.getLoopbackAddress()));
    List<ModbusMaster> masters =
        Stream.generate(() -> scope.connect(silent.getLocalPort(), builder -> builder))
            .limit(300)
            .toList();
    long before = threadsOfTheLibrary();
    List<CompletableFuture<Registers>> reads =
        masters.stream()
            .map(master -> Registers.async(Registers.proxy(master.unit(1), 0, 10)).readAll())
            .toList();
    Scope.await(
        "the requests",
        () -> masters.stream().allMatch(master -> master.counters().requests() == 1));
    assertThat(threadsOfTheLibrary()).isLessThanOrEqualTo(before + 4);
    assertThat(reads).noneMatch(Future::isDone);
  }

  @Test
  void callbacksThatBlockTakeLimitedThreadsAndThenCallsAreRefused() throws Exception {
    ModbusSlave slave =
        slaveWithPermits(builder -> builder.executor(scope.own(new OwnThreads())), () -> {});
    List<ModbusUnit> units =
        Stream.generate(() -> scope.connect(slave.port(), builder -> builder).unit(1))
            .limit(10)
            .toList();
    List<CompletableFuture<?>> blocked =
        IntStream.range(0, 3000)
            .<CompletableFuture<?>>mapToObj(
                i -> units.get(i % 10).sendAsync(READ).thenRun(release::join))
            .toList();
    ModbusUnit unit = units.get(0);
    CompletableFuture<Registers> accepted = Registers.async(Registers.proxy(unit, 0, 10)).readAll();
    answers.release(1_000_000);
    Scope.await("a refusal", () -> unit.sendAsync(READ).isCompletedExceptionally());

    assertThat(Scope.failureOf(unit.sendAsync(READ), QueueFullException.class))
        .hasMessageContainingAll("all 512 threads", "executor");
    assertThat(release.getNumberOfDependents()).isBetween(512, 512 + 16);
    assertThat(accepted.join().at(10)).isZero();
    assertThat(unit.urgent().sendAsync(READ).get()).containsExactly(0);
    assertThat(scope.connect(slave.port(), builder -> builder).unit(1).send(READ))
        .containsExactly(0);

    release.complete(null);
    assertThat(CompletableFuture.allOf(blocked.toArray(CompletableFuture<?>[]::new)))
        .succeedsWithin(Scope.PATIENT);
    Scope.await("calls to be taken again", () -> !unit.sendAsync(READ).isCompletedExceptionally());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void callbacksThatBlockOnAUsersExecutorHoldUpNothing(boolean runsInPlace) throws Exception {
    ModbusSlave slave = slaveWithPermits(builder -> builder, () -> {});
    Executor executor = runsInPlace ? Runnable::run : scope.own(new OwnThreads());
    ModbusUnit unit = scope.connect(slave.port(), builder -> builder.executor(executor)).unit(1);
    IntStream.range(0, 1000)
        .forEach(i -> assertThat(unit.sendAsync(READ).thenRun(release::join)).isNotDone());
    answers.release(1_000_000);
    Scope.await(
        "the callbacks", () -> release.getNumberOfDependents() == (runsInPlace ? 512 : 1000));
    ModbusUnit other = runsInPlace ? scope.connect(slave.port(), builder -> builder).unit(1) : unit;
    assertThat(other.sendAsync(READ).thenApply(values -> values[0])).succeedsWithin(Scope.PATIENT);
  }

  @Test
  void usersCodeRunsOnTheirExecutor() throws Exception {
    OwnThreads executor = scope.own(new OwnThreads());
    Map<String, Set<String>> threads = new ConcurrentHashMap<>();
    Consumer<String> note =
        what ->
            threads
                .computeIfAbsent(what, unused -> ConcurrentHashMap.newKeySet())
                .add(Thread.currentThread().getName());
    ModbusSlave slave =
        slaveWithPermits(builder -> builder.executor(executor), () -> note.accept("handler"));
    ModbusUnit unit =
        scope
            .connect(
                slave.port(),
                builder -> builder.executor(executor).onStateChange(state -> note.accept("state")))
            .unit(1);
    for (int i = 0; i < 100; i++) {
      Future<?> called = unit.sendAsync(READ).thenRun(() -> note.accept("callback"));
      answers.release();
      called.get();
    }
    answers.release(1_000_000);
    scope
        .own(new Poller(executor))
        .poll(Registers.proxy(unit, 0), ofMillis(1))
        .onSnapshot(snapshot -> note.accept("listener"))
        .start();
    Scope.await("all four", () -> threads.size() == 4);
    assertThat(threads.values()).containsOnly(Set.of(OwnThreads.NAME));

    // Nothing is lost when the executor stops taking tasks.
    executor.close();
    assertThat(unit.sendAsync(READ).thenApply(values -> values[0]))
        .succeedsWithin(Scope.PATIENT)
        .isEqualTo(0);
  }

  private static final class OwnThreads implements Executor, AutoCloseable {
    static final String NAME = "the user's own";

    private final ExecutorService threads =
        Executors.newCachedThreadPool(task -> new Thread(task, NAME));

    @Override
    public void execute(Runnable task) {
      threads.execute(task);
    }

    @Override
    public void close() {
      threads.shutdown();
    }
  }
}
