package io.typedmodbus.poll;

import io.typedmodbus.ModbusException;
import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.device.Point;
import io.typedmodbus.device.Reading;
import io.typedmodbus.link.line.Line;
import io.typedmodbus.schedule.Durations;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One poll as a state machine, with no thread or clock in it: when a round is due, and what quality
 * its values have as they age.
 */
final class Rounds<M> {
  // Beyond its usual time, a round gets this long before it counts as overdue.
  private static final long SLACK_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  final List<Point<M, ?>> points;
  private final Point<M, M> root;
  private final long period;
  private final long staleNanos;
  private final long timeout;
  // The points, and the fields of any block that one of those has made fail.
  private List<Point<M, ?>> shown;
  private long due = Line.NEVER;
  private boolean reading;
  private long beganAt;
  private Instant wasDue = Instant.EPOCH;
  private long lastDuration = Line.NEVER;
  private long goodNanos;
  private long skipped;
  private @Nullable Snapshot<M> latest;
  private long nextAgeing = Line.NEVER;

  Rounds(Point<M, M> root, List<Point<M, ?>> points, long period, long staleNanos, long timeout) {
    this.root = root;
    this.points = points;
    this.shown = points;
    this.period = period;
    this.staleNanos = staleNanos;
    this.timeout = timeout;
  }

  void start(long firstDue) {
    due = firstDue;
  }

  /** Returns true once for each round that is to begin. */
  boolean begins(long now, Instant timeOfDay) {
    if (now < due) {
      return false;
    }
    long missed = (now - due) / period;
    due += (missed + 1) * period;
    skipped += reading ? missed + 1 : missed;
    if (reading) {
      return false;
    }
    reading = true;
    beganAt = now;
    wasDue = timeOfDay.minusNanos(now - (due - period));
    return true;
  }

  /** Ends the round with a reading whose oldest value came at {@code takenAt}. */
  Snapshot<M> finish(Reading<M> values, long takenAt, long now, Instant timeOfDay) {
    // The shorter of two rounds, since one may have waited behind a dead unit.
    long expected = period + 2 * Math.min(lastDuration, now - beganAt) + SLACK_NANOS;
    lastDuration = now - beganAt;
    goodNanos = Math.max(expected, Math.min(staleNanos, expected + timeout));
    if (shown.size() > values.points().size()
        && values.points().stream().allMatch(point -> values.failure(point).isPresent())) {
      return fail(values.failure(root).orElseThrow(), now, timeOfDay);
    }
    shown = values.points();
    Instant taken = timeOfDay.minusNanos(now - takenAt);
    return end(
        point ->
            values
                .failure(point)
                .<Sample<?>>map(failure -> failed(point, failure, now, timeOfDay))
                .orElseGet(
                    () ->
                        aged(
                            new Sample<>(values.get(point), taken, takenAt, Quality.GOOD, null),
                            now,
                            timeOfDay)),
        timeOfDay);
  }

  /** Ends the round with nothing read. */
  Snapshot<M> fail(ModbusException failure, long now, Instant timeOfDay) {
    return end(point -> failed(point, failure, now, timeOfDay), timeOfDay);
  }

  private Snapshot<M> end(Function<Point<M, ?>, Sample<?>> sampler, Instant timeOfDay) {
    reading = false;
    return publish(sampler, wasDue, timeOfDay);
  }

  private Sample<?> failed(
      Point<M, ?> point, ModbusException failure, long now, Instant timeOfDay) {
    return latest == null
        ? Sample.failed(failure, timeOfDay)
        : latest.get(point).failedBy(failure, now, timeOfDay, staleNanos);
  }

  /** Returns a new snapshot if age has changed a quality, or null. */
  @Nullable Snapshot<M> age(long now, Instant timeOfDay) {
    Snapshot<M> last = latest;
    return last == null || now < nextAgeing
        ? null
        : publish(point -> aged(last.get(point), now, timeOfDay), last.due(), timeOfDay);
  }

  private Sample<?> aged(Sample<?> sample, long now, Instant timeOfDay) {
    if (now < lapsesAt(sample)) {
      return sample;
    }
    ModbusException cause =
        sample
            .failure()
            .orElseGet(
                () ->
                    new ModbusTimeoutException(
                        root
                            + ": no new value has come for "
                            + Durations.millis(now - sample.takenAtNanos)));
    return sample.failedBy(cause, now, timeOfDay, staleNanos);
  }

  private long lapsesAt(Sample<?> sample) {
    return switch (sample.quality()) {
      case GOOD -> sample.takenAtNanos + goodNanos;
      case STALE -> sample.takenAtNanos + staleNanos;
      case FAILED -> Line.NEVER;
    };
  }

  private Snapshot<M> publish(
      Function<Point<M, ?>, Sample<?>> sampler, Instant roundDue, Instant timeOfDay) {
    Map<Point<M, ?>, Sample<?>> samples = new LinkedHashMap<>();
    nextAgeing = Line.NEVER;
    for (Point<M, ?> point : shown) {
      Sample<?> sample = sampler.apply(point);
      samples.put(point, sample);
      nextAgeing = Math.min(nextAgeing, lapsesAt(sample));
    }
    Snapshot<M> snapshot = new Snapshot<>(root, roundDue, timeOfDay, samples);
    latest = snapshot;
    return snapshot;
  }

  /** Returns the time by which {@link #begins} and {@link #age} must be asked again. */
  long wakeAt() {
    return Math.min(due, nextAgeing);
  }

  @Nullable Snapshot<M> latest() {
    return latest;
  }

  long skipped() {
    return skipped;
  }
}
