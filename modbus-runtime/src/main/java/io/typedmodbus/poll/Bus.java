package io.typedmodbus.poll;

import io.typedmodbus.internal.SilentUnits;
import java.time.Duration;
import java.util.concurrent.Executor;

/** What the polls on one master share. */
final class Bus {
  final Executor lane;
  final SilentUnits units = new SilentUnits(Duration.ofMinutes(1));

  /** Guarded by the poller's lock. */
  int polls;

  Bus(Executor lane) {
    this.lane = lane;
  }
}
