package io.typedmodbus.cli.show;

import io.typedmodbus.device.DeviceProxy;
import io.typedmodbus.device.Point;
import io.typedmodbus.device.Reading;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one reading of a device gave.
 *
 * @param values by field, with null for no value; a field that failed is left out
 * @param failures each cause once
 */
public record Round(
    Point<?, ?> device, Instant time, Map<String, @Nullable Object> values, List<String> failures) {
  public static <M> Round read(DeviceProxy<M> proxy, List<Point<M, ?>> points) {
    Reading<M> reading = proxy.read(points);
    List<String> failures =
        points.stream()
            .flatMap(point -> reading.failure(point).stream())
            .map(failure -> String.valueOf(failure.getMessage()))
            // Raw registers are named by their addresses, and have no class.
            .map(
                text ->
                    text.matches("(?s)\\w+\\.\\d.*")
                        ? text.replace("set numbering = ONE_BASED", "subtract 1")
                        : text)
            .distinct()
            .toList();
    return new Round(
        proxy.root(), reading.time().truncatedTo(ChronoUnit.MILLIS), reading.toMap(), failures);
  }

  public String unitOf(String field) {
    return device.find(field).unit();
  }

  /** Says what failed, and returns the exit code. */
  public int report(Terminal terminal) {
    failures.forEach(failure -> terminal.tell("error: " + failure));
    return failures.isEmpty() ? 0 : 1;
  }
}
