package io.typedmodbus.internal;

import io.typedmodbus.ModbusException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decides when a silent unit is left alone, so that the others on its link keep their rate. */
public final class SilentUnits {
  // Asking a silent unit may take a tenth of the link's time at first, and less and less after.
  private static final int FIRST_REST_IN_TIMEOUTS = 9;

  private record Silence(
      int rounds, long answersBefore, long answersAt, long restUntil, ModbusException failure) {}

  private final long longestRestNanos;
  private final Map<Integer, Silence> silences = new HashMap<>();
  private long answers;

  public SilentUnits(Duration longestRest) {
    this.longestRestNanos = longestRest.toNanos();
  }

  /** Returns the failure for which a unit is resting, or null if it may be asked. */
  public synchronized @Nullable ModbusException restingFor(int unit, long now) {
    Silence silence = silences.get(unit);
    // A rest helps nobody unless another unit has been answering meanwhile.
    return silence != null && answers > silence.answersBefore && now - silence.restUntil < 0
        ? silence.failure
        : null;
  }

  public synchronized void answered(int unit) {
    answers++;
    silences.remove(unit);
  }

  /** One lost reply is no death, so the rests begin with the second silence. */
  public synchronized void wasSilent(
      int unit, ModbusException failure, long wastedNanos, long now) {
    Silence last = silences.get(unit);
    int rounds = last == null ? 1 : Math.min(last.rounds + 1, Long.SIZE);
    long rest =
        rounds == 1
            ? 0
            : new Backoff(FIRST_REST_IN_TIMEOUTS * wastedNanos, longestRestNanos).after(rounds - 1);
    silences.put(
        unit,
        new Silence(rounds, last == null ? answers : last.answersAt, answers, now + rest, failure));
  }
}
