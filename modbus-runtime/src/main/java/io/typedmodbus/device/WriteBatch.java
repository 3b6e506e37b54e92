package io.typedmodbus.device;

import io.typedmodbus.pdu.Request;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Values to be written together. Adjacent fields share a request unless the device forbids it; no
 * request crosses a gap; and requests go out in the order in which their fields were first set. Not
 * thread-safe.
 *
 * @param <M> the device's class
 */
public final class WriteBatch<M> {
  private final DeviceWriter<M> writer;
  private final AsyncLane lane;
  private final Map<Leaf, DeviceWriter.Pending> values = new LinkedHashMap<>();

  WriteBatch(DeviceWriter<M> writer, AsyncLane lane) {
    this.writer = writer;
    this.lane = lane;
  }

  /**
   * Sets a field, or every writable field of a block.
   *
   * @throws IllegalArgumentException if the point is read-only or cannot take the value
   */
  public <T> WriteBatch<M> set(Point<M, T> point, @Nullable T value) {
    writer.add(point, value, values);
    return this;
  }

  /**
   * Writes the values. All are checked before the first is sent.
   *
   * @throws BatchWriteException if a request fails; it says which fields were written
   */
  public void write() {
    write(false);
  }

  /** Like {@link #write}, without waiting. */
  public CompletableFuture<Void> writeAsync() {
    return writeAsync(false);
  }

  void write(boolean lone) {
    writer.write(values, lone);
  }

  CompletableFuture<Void> writeAsync(boolean lone) {
    Map<Leaf, DeviceWriter.Pending> copy = new LinkedHashMap<>(values);
    Request<Boolean> request = lone ? writer.asOneRequest(copy) : null;
    if (request != null) {
      return lane.send(request.decodedBy((pdu, at, length) -> Node.cast(null)));
    }
    return lane.run(
        () -> {
          writer.write(copy, lone);
          return Node.cast(null);
        });
  }
}
