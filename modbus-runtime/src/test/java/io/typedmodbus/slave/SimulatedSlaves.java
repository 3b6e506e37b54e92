package io.typedmodbus.slave;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.wire.Route;
import io.typedmodbus.schedule.Scheduler;
import io.typedmodbus.slave.core.Worker;
import io.typedmodbus.slave.driver.Hub;
import java.util.function.UnaryOperator;

/** Lets the simulation put a real slave or gateway on its own wires and clock. */
public final class SimulatedSlaves {
  private SimulatedSlaves() {}

  public static SlaveBuilder builder(Route route, Framing framing) {
    return new SlaveBuilder(route, framing);
  }

  public static Hub hub(SlaveBuilder builder, Scheduler scheduler, UnaryOperator<Worker> wrapper) {
    return builder.hubMaker(wrapper).apply(scheduler);
  }
}
