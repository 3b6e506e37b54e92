package io.typedmodbus.slave.driver;

import io.typedmodbus.link.wire.Tls;
import io.typedmodbus.link.wire.Wire;
import io.typedmodbus.schedule.Alarm;
import io.typedmodbus.schedule.Log;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Secures one accepted connection. It takes a pooled thread, but only once the master speaks. */
final class Handshake {
  private final Wire wire;
  private final Tls tls;
  private final Hub hub;
  private final long deadline;
  private final BiConsumer<Handshake, @Nullable Wire> onEnd;
  private final Consumer<String> warn;
  private final Alarm alarm;
  private final AtomicBoolean begun = new AtomicBoolean();

  /** {@code onEnd} gets the secured wire, or null. */
  Handshake(
      Wire wire,
      Tls tls,
      Hub hub,
      long timeoutNanos,
      BiConsumer<Handshake, @Nullable Wire> onEnd,
      Consumer<String> warn) {
    this.wire = wire;
    this.tls = tls;
    this.hub = hub;
    this.deadline = hub.scheduler.now() + timeoutNanos;
    this.onEnd = onEnd;
    this.warn = warn;
    this.alarm = new Alarm(hub.scheduler, this::begin);
  }

  void start() throws IOException {
    wire.listen(hub.scheduler, this::begin);
    wire.watch(true);
    alarm.ringBy(deadline);
  }

  private void begin() {
    if (!begun.getAndSet(true)) {
      alarm.cancel();
      wire.watch(false);
      hub.scheduler.spawn(() -> onEnd.accept(this, shakeHands()));
    }
  }

  private @Nullable Wire shakeHands() {
    try {
      return tls.accept(wire, deadline - hub.scheduler.now());
    } catch (SocketTimeoutException e) {
      hub.monitor().timeouts.increment();
      Log.debug("Closed " + wire.peer().name() + ": " + Wire.reason(e));
    } catch (IOException | RuntimeException e) {
      warn.accept("Refused " + wire.peer().name() + ": " + Wire.reason(e));
    }
    wire.close();
    return null;
  }

  void cancel() {
    begun.set(true);
    alarm.cancel();
    wire.close();
  }
}
