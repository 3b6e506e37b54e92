package io.typedmodbus.recipes;

import static io.typedmodbus.annotation.DataType.INT32;
import static io.typedmodbus.annotation.DataType.UINT16;

import io.typedmodbus.annotation.InputRegister;
import io.typedmodbus.device.RegisterMap;
import io.typedmodbus.poll.Poller;
import io.typedmodbus.poll.Quality;
import java.time.Duration;

/** Shows a meter to an inverter that expects another make. */
public final class MeterBridge {
  /** The registers that the inverter asks for. */
  public record Expected(
      @InputRegister(addr = 100, type = UINT16, scale = 0.1) double volts,
      @InputRegister(addr = 101, type = INT32) long voltAmperes) {}

  private MeterBridge() {}

  /** Returns the map to serve. It refuses reads once its values are three periods old. */
  public static RegisterMap<Expected> of(Poller poller, MeterProxy meter, Duration period) {
    var map = new MeterBridge_ExpectedRegisterMap(new Expected(0, 0));
    map.staleAfter(period.multipliedBy(3));
    poller
        .poll(meter, period)
        .onSnapshot(
            snapshot -> {
              Meter now = snapshot.quality() == Quality.GOOD ? snapshot.model().value() : null;
              if (now != null && Float.isFinite(now.voltage)) {
                map.set(new Expected(now.voltage, Math.round(now.voltage * now.current)));
              }
            })
        .start();
    return map;
  }
}
