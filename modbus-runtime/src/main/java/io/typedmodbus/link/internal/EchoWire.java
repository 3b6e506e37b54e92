package io.typedmodbus.link.internal;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Removes the copy of each sent frame that a two-wire adapter hands back. */
public final class EchoWire implements Wire {
  private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  // Switching a transceiver on can put a stray byte or two before the echo.
  private static final int MOST_NOISE = 4;

  private final Wire wire;
  private final byte[] echo = new byte[256];

  public EchoWire(Wire wire) {
    this.wire = wire;
  }

  @Override
  public int read(byte[] buffer, int offset, int length, long timeoutNanos) throws IOException {
    return wire.read(buffer, offset, length, timeoutNanos);
  }

  @Override
  public void write(byte[] buffer, int offset, int length, long deadline) throws IOException {
    wire.write(buffer, offset, length, deadline);
    int noise = 0;
    do {
      take(1, deadline);
    } while (echo[0] != buffer[offset] && noise++ < MOST_NOISE);
    // By count, not by content: an echo that a collision damaged must go too.
    for (int left = length - 1; left > 0; ) {
      left -= take(Math.min(left, echo.length), deadline);
    }
  }

  private int take(int most, long deadline) throws IOException {
    long now = System.nanoTime();
    long limit = now + Math.min(deadline - now, PATIENCE_NANOS);
    int count;
    do {
      count =
          wire.read(
              echo,
              0,
              most,
              Wire.timeLeft(
                  limit, "the frame was not echoed; use echo() only with an adapter that does"));
    } while (count == 0);
    return count;
  }

  @Override
  public void wakeUp() {
    wire.wakeUp();
  }

  @Override
  public void whenEnded(Consumer<IOException> listener) {
    wire.whenEnded(listener);
  }

  @Override
  public String peer() {
    return wire.peer();
  }

  @Override
  public @Nullable String role() {
    return wire.role();
  }

  @Override
  public void close() {
    wire.close();
  }
}
