package io.typedmodbus.device;

import io.typedmodbus.ModbusException;
import io.typedmodbus.device.internal.Values;
import io.typedmodbus.device.layout.Node;
import io.typedmodbus.device.remote.Decoder;
import io.typedmodbus.device.remote.Image;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The values of some points, each of which may have failed alone. Immutable, as far as the values
 * are.
 *
 * @param <M> the device's class
 */
public final class Reading<M> {
  private final Map<Point<M, ?>, @Nullable Object> values = new LinkedHashMap<>();
  private final Map<Point<?, ?>, ModbusException> failures = new HashMap<>();
  private final Instant time = Instant.now();

  Reading(Collection<? extends Point<M, ?>> points, Image image) {
    for (Point<M, ?> point : points) {
      try {
        values.put(point, Decoder.valueOf(point.node, image));
      } catch (ModbusException e) {
        values.put(point, null);
        failures.put(point, e);
      }
    }
  }

  /**
   * Returns a point's value.
   *
   * @throws ModbusException if that point could not be read
   * @throws IllegalArgumentException if it was not asked for
   */
  public <T> T get(Point<M, T> point) {
    Optional<ModbusException> failure = failure(point);
    if (failure.isPresent()) {
      throw failure.get();
    }
    return Node.cast(values.get(point));
  }

  /** Returns why a point could not be read. */
  public Optional<ModbusException> failure(Point<M, ?> point) {
    if (!values.containsKey(point)) {
      throw new IllegalArgumentException(point + " is not in this reading; pass it to read");
    }
    return Optional.ofNullable(failures.get(point));
  }

  /** Returns whether every point was read. */
  public boolean isComplete() {
    return failures.isEmpty();
  }

  /** Returns the points, in the order in which they were asked for. */
  public List<Point<M, ?>> points() {
    return List.copyOf(values.keySet());
  }

  /** Returns when the last reply came. */
  public Instant time() {
    return time;
  }

  @Override
  public String toString() {
    return values.keySet().stream()
        .map(
            point ->
                point.name()
                    + "="
                    + (failures.containsKey(point) ? "failed" : Values.toText(values.get(point))))
        .toList()
        .toString();
  }
}
