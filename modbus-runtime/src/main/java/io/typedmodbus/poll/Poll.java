package io.typedmodbus.poll;

import io.typedmodbus.ModbusException;
import io.typedmodbus.device.DeviceProxy;
import io.typedmodbus.device.Point;
import io.typedmodbus.device.Reading;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One running poll. Thread-safe.
 *
 * @param <M> the device's class
 */
public final class Poll<M> implements AutoCloseable {
  private final Poller poller;
  private final DeviceProxy<M> proxy;
  private final List<Point<M, ?>> points;
  private final long period;
  private final long staleNanos;
  private final List<Mailbox<Snapshot<M>>> mailboxes;
  private final Bus bus;
  private final AtomicBoolean busy = new AtomicBoolean();
  private final AtomicLong skipped = new AtomicLong();
  private volatile @Nullable Snapshot<M> latest;
  private volatile boolean closed;
  private @Nullable Future<?> timer;
  private long due;

  Poll(
      Poller poller,
      DeviceProxy<M> proxy,
      List<Point<M, ?>> points,
      long period,
      long staleNanos,
      List<Consumer<? super Snapshot<M>>> listeners,
      Bus bus) {
    this.poller = poller;
    this.proxy = proxy;
    this.points = points;
    this.period = period;
    this.staleNanos = staleNanos;
    this.mailboxes =
        listeners.stream()
            .map(listener -> new Mailbox<Snapshot<M>>(listener, poller.threads))
            .toList();
    this.bus = bus;
  }

  synchronized void start(long delay) {
    due = System.nanoTime() + delay;
    timer = poller.threads.schedule(this::tick, delay);
  }

  private synchronized void tick() {
    if (closed) {
      return;
    }
    long now = System.nanoTime();
    long missed = Math.max(0, (now - due) / period);
    due += (missed + 1) * period;
    timer = poller.threads.schedule(this::tick, due - now);
    skipped.addAndGet(missed);
    if (busy.compareAndSet(false, true)) {
      Instant wasDue = Instant.now().minusNanos(now - (due - period));
      bus.lane.execute(() -> round(wasDue));
    } else {
      skipped.incrementAndGet();
    }
  }

  private void round(Instant wasDue) {
    try {
      if (!closed) {
        Snapshot<M> snapshot = new Snapshot<>(proxy.root(), wasDue, read());
        latest = snapshot;
        mailboxes.forEach(mailbox -> mailbox.post(snapshot));
      }
    } finally {
      busy.set(false);
    }
  }

  private Map<Point<M, ?>, Sample<?>> read() {
    int unit = proxy.unit().id();
    long began = System.nanoTime();
    ModbusException resting = bus.units.restingFor(unit, began);
    if (resting != null) {
      return samples(point -> failed(point, resting, began));
    }
    Reading<M> reading;
    try {
      reading = proxy.readWithLowPriority(points);
    } catch (RuntimeException e) {
      ModbusException failure = new ModbusException("polling " + proxy + " failed: " + e, false, e);
      return samples(point -> failed(point, failure, began));
    }
    long now = System.nanoTime();
    if (points.stream()
        .allMatch(
            point -> reading.failure(point).filter(ModbusException::isNoAnswer).isPresent())) {
      bus.units.wasSilent(unit, reading.failure(points.get(0)).orElseThrow(), now - began, now);
    } else if (points.stream().anyMatch(point -> reading.failure(point).isEmpty())) {
      bus.units.answered(unit);
    }
    return samples(
        point ->
            reading
                .failure(point)
                .<Sample<?>>map(failure -> failed(point, failure, now))
                .orElseGet(
                    () ->
                        new Sample<>(reading.get(point), reading.time(), now, Quality.GOOD, null)));
  }

  private Map<Point<M, ?>, Sample<?>> samples(Function<Point<M, ?>, Sample<?>> sampler) {
    Map<Point<M, ?>, Sample<?>> samples = new LinkedHashMap<>();
    points.forEach(point -> samples.put(point, sampler.apply(point)));
    return samples;
  }

  private Sample<?> failed(Point<M, ?> point, ModbusException failure, long now) {
    Snapshot<M> last = latest;
    return Sample.afterFailure(
        last == null ? null : last.samples.get(point), failure, now, staleNanos);
  }

  /** Returns the latest snapshot; nothing before the first round has ended. */
  public Optional<Snapshot<M>> latest() {
    return Optional.ofNullable(latest);
  }

  /** Returns how many rounds were left out because the one before had not ended. */
  public long skipped() {
    return skipped.get();
  }

  /** Stops polling. A read or a listener that is running may still finish. */
  @Override
  public void close() {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
      if (timer != null) {
        timer.cancel(false);
      }
    }
    mailboxes.forEach(Mailbox::close);
    poller.forget(this, proxy.unit());
  }
}
