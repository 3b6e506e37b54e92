package io.typedmodbus.poll;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.device.DeviceProxy;
import io.typedmodbus.schedule.Durations;
import io.typedmodbus.schedule.Scheduler;
import io.typedmodbus.schedule.Threads;
import java.time.Duration;
import java.util.concurrent.Executor;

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
 * runs is skipped. A unit that its master takes for dead is asked only now and then, so that the
 * others keep their rate.
 */
public final class Poller implements AutoCloseable {
  private final Polls polls;

  /** Creates a poller with no polls. */
  public Poller() {
    this(Threads.lease(null));
  }

  /**
   * Creates a poller whose listeners run on your executor, such as one of virtual threads. The
   * executor stays yours to shut down.
   */
  public Poller(Executor executor) {
    this(Threads.lease(requireNonNull(executor, "executor")));
  }

  Poller(Scheduler scheduler) {
    polls = new Polls(scheduler);
  }

  /** Begins a poll of a device, at a period of 1 ms or more. */
  public <M> PollBuilder<M> poll(DeviceProxy<M> proxy, Duration period) {
    if (period.compareTo(Duration.ofMillis(1)) < 0) {
      throw new IllegalArgumentException("the period must be at least 1 ms, but is " + period);
    }
    if (proxy.unit().isBroadcast()) {
      throw new IllegalArgumentException(
          "no device answers a broadcast, so it cannot be polled; use a unit id from 1");
    }
    return new PollBuilder<>(polls, proxy, Durations.positive("the period", period));
  }

  /** Stops all polls. The masters stay open. */
  @Override
  public void close() {
    polls.close();
  }
}
