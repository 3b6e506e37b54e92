package io.typedmodbus.recipes;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.typedmodbus.Counters;
import io.typedmodbus.device.Point;
import io.typedmodbus.poll.Poll;
import io.typedmodbus.poll.Quality;
import io.typedmodbus.poll.Sample;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Shows polled values and a link's counters to Micrometer. */
public final class ModbusMetrics {
  private ModbusMetrics() {}

  /** Adds a gauge that is NaN unless the value is good, so an outage shows as a gap. */
  public static <M> void gauge(
      MeterRegistry registry, String device, Poll<M> poll, Point<M, ? extends Number> point) {
    Gauge.builder(
            "modbus." + point.name(),
            () ->
                poll.latest()
                    .map(snapshot -> snapshot.get(point))
                    .filter(sample -> sample.quality() == Quality.GOOD)
                    .<Number>map(Sample::value)
                    .orElse(Double.NaN))
        .tag("device", device)
        .register(registry);
  }

  /** Adds the totals of a master or a slave. */
  public static void count(MeterRegistry registry, String link, Counters counters) {
    Map<String, ToDoubleFunction<Counters>> totals =
        Map.of(
            "modbus.requests", Counters::requests,
            "modbus.timeouts", Counters::timeouts,
            "modbus.crc.errors", Counters::crcErrors,
            "modbus.exceptions", Counters::exceptions,
            "modbus.reconnects", Counters::reconnects);
    totals.forEach(
        (name, total) ->
            FunctionCounter.builder(name, counters, total).tag("link", link).register(registry));
  }
}
