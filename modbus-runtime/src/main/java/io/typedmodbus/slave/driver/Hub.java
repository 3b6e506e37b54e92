package io.typedmodbus.slave.driver;

import io.typedmodbus.link.line.Monitor;
import io.typedmodbus.schedule.Scheduler;
import io.typedmodbus.slave.core.SessionSettings;
import io.typedmodbus.slave.core.Shared;
import io.typedmodbus.slave.core.Worker;
import java.util.function.Supplier;

/** What the connections of one slave share. Its monitor is the lock for all of them. */
public final class Hub implements AutoCloseable {
  final Scheduler scheduler;
  final SessionSettings settings;
  final Shared shared;
  private final Monitor monitor;
  private final Supplier<Worker> workers;
  private boolean waking;

  public Hub(
      Scheduler scheduler, SessionSettings settings, Monitor monitor, Supplier<Worker> workers) {
    this.scheduler = scheduler;
    this.settings = settings;
    this.shared = new Shared(settings);
    this.monitor = monitor;
    this.workers = workers;
  }

  public Monitor monitor() {
    return monitor;
  }

  Worker newWorker() {
    return workers.get();
  }

  /** Lets the connections go on whose jobs were held back; in a loop, as each may free another. */
  void wakeWaiters() {
    if (!waking) {
      waking = true;
      try {
        for (Runnable wake = shared.nextWoken(); wake != null; wake = shared.nextWoken()) {
          wake.run();
        }
      } finally {
        waking = false;
      }
    }
  }

  @Override
  public void close() {
    scheduler.close();
  }
}
