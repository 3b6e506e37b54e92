package io.typedmodbus.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.LinkException;
import io.typedmodbus.MalformedReplyException;
import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.support.Scope;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Many transactions through seeded faults. {@code -Dchaos.transactions} sets how many. */
class ChaosTest {
  private static final int TRANSACTIONS = Integer.getInteger("chaos.transactions", 24_000);
  private static final int LINKS_PER_FRAMING = 4;
  private static final int RECENT = 4;

  private static final class Tally {
    final LongAdder right = new LongAdder();
    final LongAdder failed = new LongAdder();
    final LongAdder undetectable = new LongAdder();
    final List<String> wrong = new CopyOnWriteArrayList<>();
    final List<ChaosDevice> devices = new ArrayList<>();
  }

  @RegisterExtension final Scope scope = new Scope();
  private final AtomicInteger serialNumbers = new AtomicInteger();

  @Test
  @Timeout(value = 30, unit = TimeUnit.MINUTES)
  void noValueIsWrongNoWriteArrivesTwiceAndAllRecover() throws Exception {
    Map<Framing, Tally> tallies = new EnumMap<>(Framing.class);
    List<Future<?>> callers = new ArrayList<>();
    Map<ChaosDevice, ModbusMaster> masters = new HashMap<>();
    for (Framing framing : Framing.values()) {
      Tally tally = tallies.computeIfAbsent(framing, unused -> new Tally());
      int threads = framing == Framing.TCP ? 4 : 1;
      int each = -Math.floorDiv(-TRANSACTIONS, 3 * LINKS_PER_FRAMING * threads);
      for (int link = 0; link < LINKS_PER_FRAMING; link++) {
        ChaosDevice device = scope.own(new ChaosDevice(framing, callers.size()));
        tally.devices.add(device);
        assertThat(scope.fork(device::serve)).isNotDone();
        ModbusMaster master =
            scope.connect(
                device.server.getLocalPort(),
                builder ->
                    builder
                        .framing(framing)
                        .maxInFlight(threads)
                        .responseTimeout(Duration.ofMillis(ChaosDevice.TIMEOUT_MILLIS))
                        .frameSilence(Duration.ofMillis(10))
                        .readRetries(1));
        masters.put(device, master);
        for (int thread = 0; thread < threads; thread++) {
          Random random = new Random(1000L + callers.size());
          callers.add(scope.fork(() -> call(master.unit(1), device, framing, random, each, tally)));
        }
      }
    }
    for (Future<?> caller : callers) {
      caller.get();
    }
    tallies.forEach(ChaosTest::check);
    masters.forEach(ChaosTest::checkRecovery);
  }

  /** Once faults stop, two calls may still fail. Then look-alike reads are right, back to back. */
  private static void checkRecovery(ChaosDevice device, ModbusMaster master) {
    device.faulty = false;
    // The time-out that invited the faults would let a busy machine fail this.
    ModbusUnit unit = master.unit(1).withTimeout(Scope.PATIENT);
    CompletableFuture.allOf(
            unit.sendAsync(Requests.readHoldingRegisters(0, 1)),
            unit.sendAsync(Requests.readHoldingRegisters(1, 1)))
        .exceptionally(allowed -> null)
        .join();
    assertThat(
            IntStream.range(2, 500)
                .filter(address -> unit.readHoldingRegisters(address, 1)[0] != address))
        .isEmpty();
  }

  private static void check(Framing framing, Tally tally) {
    int faults = tally.devices.stream().mapToInt(device -> device.faults.get()).sum();
    int repeated = tally.devices.stream().mapToInt(device -> device.repeatedWrites.get()).sum();
    System.out.printf(
        "%s: %d faults; %s right, %s failed, %s undetectable, %d wrong, %d writes repeated%n",
        framing,
        faults,
        tally.right,
        tally.failed,
        tally.undetectable,
        tally.wrong.size(),
        repeated);
    assertThat(tally.wrong).isEmpty();
    assertThat(repeated).isZero();
    assertThat(faults).isPositive();
    assertThat(tally.right.sum()).isGreaterThan(TRANSACTIONS / 3 * 9L / 10);
  }

  private Void call(
      ModbusUnit unit,
      ChaosDevice device,
      Framing framing,
      Random random,
      int transactions,
      Tally tally) {
    Deque<int[]> recent = new ArrayDeque<>();
    for (int i = 0; i < transactions; i++) {
      int address = random.nextInt(0xFFF0);
      try {
        if (random.nextInt(4) == 0) {
          int number = serialNumbers.incrementAndGet();
          unit.writeMultipleRegisters(address, number >>> 16, number & 0xFFFF);
          note(
              device.writes.contains(number),
              false,
              "write " + number + " was confirmed unseen",
              tally);
          continue;
        }
        int[] expected = IntStream.range(address, address + 1 + random.nextInt(4)).toArray();
        recent.addFirst(expected);
        int[] got = unit.readHoldingRegisters(address, expected.length);
        // An intact reply to a recent request of the same size looks right on RTU and ASCII.
        boolean lookalike =
            framing != Framing.TCP
                && recent.stream().limit(RECENT).anyMatch(earlier -> Arrays.equals(earlier, got));
        note(
            Arrays.equals(got, expected),
            lookalike,
            Arrays.toString(got) + " from " + address,
            tally);
      } catch (ModbusTimeoutException | LinkException | MalformedReplyException e) {
        tally.failed.increment();
      }
    }
    return null;
  }

  private static void note(boolean right, boolean lookalike, String what, Tally tally) {
    if (right || lookalike) {
      (right ? tally.right : tally.undetectable).increment();
    } else {
      tally.wrong.add(what);
    }
  }
}
