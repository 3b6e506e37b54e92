package io.typedmodbus.poll;

import io.typedmodbus.schedule.Scheduler;

/** Lets the simulation put a real poller on its own clock. */
public final class SimulatedPollers {
  private SimulatedPollers() {}

  public static Poller open(Scheduler scheduler) {
    return new Poller(scheduler);
  }
}
