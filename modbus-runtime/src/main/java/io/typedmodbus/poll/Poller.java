package io.typedmodbus.poll;

import io.typedmodbus.device.DeviceProxy;
import io.typedmodbus.internal.Check;
import io.typedmodbus.internal.SerialExecutor;
import io.typedmodbus.internal.Threads;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * Reads devices at fixed periods. One poller serves thousands of them. Its threads are daemons, so
 * it does not keep the JVM alive. Thread-safe.
 *
 * <pre>{@code
 * poller.poll(meter, Duration.ofSeconds(1))
 *     .onChange(MeterPoints.VOLTAGE, 0.5, sample -> System.out.println(sample))
 *     .start();
 * }</pre>
 *
 * <p>Other calls on a master go ahead of its polls. A round that is due while the last one still
 * runs is skipped. A unit that stays silent on a shared master is asked less and less often, at
 * least once a minute, so that the others keep their rate.
 */
public final class Poller implements AutoCloseable {
  // Thousands of rounds at one instant would queue for the processors, and flood the network.
  private static final long SPACING_NANOS = TimeUnit.MICROSECONDS.toNanos(250);

  final Threads threads = Threads.lease();
  private final Map<ModbusMaster, Bus> buses = new HashMap<>();
  private final Set<Poll<?>> polls = new HashSet<>();
  private long lastStart = System.nanoTime() - SPACING_NANOS;
  private boolean closed;

  /** Creates a poller with no polls. */
  public Poller() {}

  /** Begins a poll of a device, at a period of 1 ms or more. */
  public <M> PollBuilder<M> poll(DeviceProxy<M> proxy, Duration period) {
    if (period.compareTo(Duration.ofMillis(1)) < 0) {
      throw new IllegalArgumentException("the period must be at least 1 ms, but is " + period);
    }
    if (proxy.unit().isBroadcast()) {
      throw new IllegalArgumentException(
          "no device answers a broadcast, so it cannot be polled; use a unit id from 1");
    }
    return new PollBuilder<>(this, proxy, Check.positive("the period", period));
  }

  synchronized <M> Poll<M> admit(ModbusUnit unit, Function<Bus, Poll<M>> maker) {
    if (closed) {
      throw new IllegalStateException("the poller is closed");
    }
    // Where requests take turns anyway, waiting here keeps the wait out of their time-outs.
    Bus bus =
        buses.computeIfAbsent(
            unit.master(),
            master -> new Bus(master.maxInFlight() == 1 ? new SerialExecutor(threads) : threads));
    bus.polls++;
    Poll<M> poll = maker.apply(bus);
    polls.add(poll);
    return poll;
  }

  /** Returns a first delay, under a period, that keeps polls started together a little apart. */
  synchronized long stagger(long period) {
    long now = System.nanoTime();
    long delay = Math.max(0, lastStart + SPACING_NANOS - now) % period;
    lastStart = now + delay;
    return delay;
  }

  synchronized void forget(Poll<?> poll, ModbusUnit unit) {
    polls.remove(poll);
    buses.computeIfPresent(unit.master(), (master, bus) -> --bus.polls == 0 ? null : bus);
  }

  /** Stops all polls. The masters stay open. */
  @Override
  public void close() {
    List<Poll<?>> running;
    synchronized (this) {
      closed = true;
      running = List.copyOf(polls);
    }
    running.forEach(Poll::close);
    threads.close();
  }
}
