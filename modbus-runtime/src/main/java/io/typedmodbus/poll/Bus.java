package io.typedmodbus.poll;

import io.typedmodbus.ModbusException;
import io.typedmodbus.internal.Backoff;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The polls on one master: whose turn it is, and which units are being left alone. */
final class Bus {
  // Asking a silent unit may take a tenth of the bus's time at first, and less and less after.
  private static final int FIRST_REST_IN_TIMEOUTS = 9;
  private static final long LONGEST_REST_NANOS = TimeUnit.SECONDS.toNanos(60);

  private record Silence(int rounds, long restUntil, ModbusException failure) {}

  final Executor lane;
  private final Map<Integer, Integer> pollsByUnit = new HashMap<>();
  private final Map<Integer, Silence> silences = new HashMap<>();

  Bus(Executor lane) {
    this.lane = lane;
  }

  synchronized void join(int unit) {
    pollsByUnit.merge(unit, 1, Integer::sum);
  }

  /** Returns whether no poll is left. */
  synchronized boolean leave(int unit) {
    pollsByUnit.computeIfPresent(unit, (unused, polls) -> polls == 1 ? null : polls - 1);
    return pollsByUnit.isEmpty();
  }

  /** Returns the failure for which a unit is resting, or null if it may be asked. */
  synchronized @Nullable ModbusException restingFor(int unit, long now) {
    Silence silence = silences.get(unit);
    return silence != null && pollsByUnit.size() > 1 && now - silence.restUntil < 0
        ? silence.failure
        : null;
  }

  synchronized void answered(int unit) {
    silences.remove(unit);
  }

  /** One lost reply is no death, so the rests begin with the second silent round. */
  synchronized void wasSilent(int unit, ModbusException failure, long wastedNanos, long now) {
    Silence last = silences.get(unit);
    int rounds = last == null ? 1 : Math.min(last.rounds + 1, Long.SIZE);
    long rest =
        rounds == 1
            ? 0
            : new Backoff(FIRST_REST_IN_TIMEOUTS * wastedNanos, LONGEST_REST_NANOS)
                .after(rounds - 1);
    silences.put(unit, new Silence(rounds, now + rest, failure));
  }
}
