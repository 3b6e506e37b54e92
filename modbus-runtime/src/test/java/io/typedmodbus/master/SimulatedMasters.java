package io.typedmodbus.master;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.wire.Route;
import io.typedmodbus.schedule.Scheduler;

/** Lets the simulation put a real master on its own wires and clock. */
public final class SimulatedMasters {
  private SimulatedMasters() {}

  public static MasterBuilder builder(Route route, Framing framing) {
    return new MasterBuilder(route, framing);
  }

  public static ModbusMaster open(MasterBuilder builder, Scheduler scheduler) {
    return builder.open(() -> scheduler, true);
  }

  /**
   * Opens a master that listens on no real port. Its route gives the wire of each {@link #dialIn}.
   */
  public static ModbusMaster listen(MasterBuilder builder, Scheduler scheduler) {
    return builder.listening().open(() -> scheduler, true, null);
  }

  public static void dialIn(ModbusMaster master) {
    master.driver.dialledIn();
  }
}
