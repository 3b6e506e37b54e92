package io.typedmodbus.recipes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.typedmodbus.link.InMemoryLink;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.slave.ModbusSlave;
import org.junit.jupiter.api.Test;

class LoadShedderTest {
  /** The code under test, which would be in your main sources. */
  static void shedAbove(double amperes, MeterProxy meter) {
    meter.writeRelay(meter.readCurrent() <= amperes);
  }

  @Test
  void theRelayOpensAboveTheLimit() {
    InMemoryLink cable = new InMemoryLink();
    MeterRegisterMap device = new MeterRegisterMap(new Meter());
    try (ModbusSlave slave = ModbusSlave.inMemory(cable).unit(1, device).start();
        ModbusMaster master = ModbusMaster.inMemory(cable).open()) {
      MeterProxy meter = new MeterProxy(master.unit(1));

      device.update(state -> state.current = 15.999);
      shedAbove(16, meter);
      assertTrue(device.get(MeterPoints.RELAY));

      device.update(state -> state.current = 16.001);
      shedAbove(16, meter);
      assertFalse(device.get(MeterPoints.RELAY));
      assertEquals(4, slave.counters().requests());
    }
  }
}
