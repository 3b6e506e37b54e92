package io.typedmodbus.sample.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.annotation.DataType;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.link.InMemoryLink;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.sample.demo.Meter;
import io.typedmodbus.sample.demo.MeterProxy;
import io.typedmodbus.sample.demo.MeterRegisterMap;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.SlaveBuilder;
import io.typedmodbus.support.PtyPair;
import io.typedmodbus.support.Scope;
import java.io.File;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class EnduranceTest {
  /** Its fields are always changed together. */
  static class Pair {
    @HoldingRegister(addr = 0, type = DataType.INT64)
    long value;

    @HoldingRegister(addr = 4, type = DataType.INT64)
    long negated;
  }

  @RegisterExtension final Scope scope = new Scope();

  @Test
  void sixteenMastersSeeNoTornValueInAMillionReads() throws Exception {
    Pair pair = new Pair();
    EnduranceTest_PairRegisterMap map = new EnduranceTest_PairRegisterMap(pair);
    int port = scope.serve(slave -> slave.unit(1, map)).port();
    Future<?> updater =
        scope.fork(
            () -> {
              while (!Thread.interrupted()) {
                map.update(changed -> changed.negated = -(changed.value += 0x0001000100010001L));
                LockSupport.parkNanos(1);
              }
              return null;
            });
    LongAdder torn = new LongAdder();
    LongAdder changes = new LongAdder();
    List<Future<?>> readers = new ArrayList<>();
    for (int i = 0; i < 16; i++) {
      EnduranceTest_PairProxy proxy =
          new EnduranceTest_PairProxy(
              scope.connect(port, master -> master.maxInFlight(20)).unit(1));
      readers.add(scope.fork(() -> read(proxy, torn, changes)));
    }
    for (Future<?> reader : readers) {
      reader.get();
    }
    assertThat(updater).isNotDone();
    assertThat(changes.sum()).isGreaterThan(100);
    assertThat(torn.sum()).isZero();
  }

  private static Void read(EnduranceTest_PairProxy proxy, LongAdder torn, LongAdder changes) {
    long last = 0;
    for (int round = 0; round < 625; round++) {
      for (CompletableFuture<Pair> call :
          Stream.generate(proxy.async()::readAll).limit(100).toList()) {
        Pair seen = call.join();
        torn.add(seen.value == -seen.negated ? 0 : 1);
        changes.add(seen.value == last ? 0 : 1);
        last = seen.value;
      }
    }
    return null;
  }

  @Test
  void aThousandCyclesLeaveNoThreadOrDescriptor() throws Exception {
    File descriptors = new File("/proc/self/fd");
    Assumptions.assumeTrue(descriptors.isDirectory(), "descriptors are counted on Linux only");
    PtyPair line = scope.own(new PtyPair());
    cycle(0, line);
    Set<Thread> threads = Thread.getAllStackTraces().keySet();
    int open = descriptors.list().length;

    for (int i = 0; i < 1000; i++) {
      cycle(i, line);
    }

    Scope.await("the threads", () -> threads.containsAll(Thread.getAllStackTraces().keySet()));
    assertThat(threads)
        .noneMatch(thread -> thread.isAlive() && thread.getName().startsWith("typed-modbus-"));
    Scope.await("the descriptors", () -> descriptors.list().length <= open);
  }

  private static void cycle(int number, PtyPair line) {
    InMemoryLink memory = new InMemoryLink();
    exchange(
        ModbusSlave.tcp(Scope.LOOPBACK, 0),
        slave -> ModbusMaster.tcp(Scope.LOOPBACK, slave.port()));
    exchange(
        ModbusSlave.udp(Scope.LOOPBACK, 0),
        slave -> ModbusMaster.udp(Scope.LOOPBACK, slave.port()));
    exchange(ModbusSlave.inMemory(memory), slave -> ModbusMaster.inMemory(memory));
    if (number % 50 == 0) {
      exchange(
          ModbusSlave.serial(line.far, PtyPair.SETTINGS),
          slave -> ModbusMaster.serial(line.near, PtyPair.SETTINGS));
    }
  }

  private static void exchange(SlaveBuilder server, Function<ModbusSlave, MasterBuilder> client) {
    try (ModbusSlave slave = server.unit(1, new MeterRegisterMap(new Meter())).start();
        ModbusMaster master = client.apply(slave).timeout(Scope.PATIENT).open()) {
      assertThat(new MeterProxy(master.unit(1)).async().readVoltage().join()).isEqualTo(230f);
    }
  }
}
