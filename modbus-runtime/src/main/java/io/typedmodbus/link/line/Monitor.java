package io.typedmodbus.link.line;

import io.typedmodbus.Counters;
import io.typedmodbus.TracedFrame;
import io.typedmodbus.schedule.Courier;
import io.typedmodbus.schedule.Log;
import java.time.Instant;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The counters and the tracer of one master or slave. */
public final class Monitor implements Counters {
  public final LongAdder requests = new LongAdder();
  public final LongAdder timeouts = new LongAdder();
  public final LongAdder crcErrors = new LongAdder();
  public final LongAdder exceptions = new LongAdder();
  public final LongAdder reconnects = new LongAdder();
  public final Courier<TracedFrame> traced;

  // Log handlers are users' code too, and so must not run under a driver's lock.
  public final Courier<Runnable> logged = new Courier<>("The log", Runnable::run);

  public Monitor(@Nullable Consumer<? super TracedFrame> tracer) {
    this.traced = new Courier<>("The tracer", tracer);
  }

  public void warn(String message) {
    log(System.Logger.Level.WARNING, message);
  }

  public void inform(String message) {
    log(System.Logger.Level.INFO, message);
  }

  private void log(System.Logger.Level level, String message) {
    if (Log.isOn(level)) {
      logged.post(() -> Log.at(level, message));
    }
  }

  void trace(TracedFrame.Direction direction, Peer peer, byte[] bytes, int at, int length) {
    if (traced.hasListener() && length > 0) {
      byte[] frame = Arrays.copyOfRange(bytes, at, at + length);
      traced.post(new TracedFrame(Instant.now(), direction, peer.name(), frame));
    }
  }

  @Override
  public long requests() {
    return requests.sum();
  }

  @Override
  public long timeouts() {
    return timeouts.sum();
  }

  @Override
  public long crcErrors() {
    return crcErrors.sum();
  }

  @Override
  public long exceptions() {
    return exceptions.sum();
  }

  @Override
  public long reconnects() {
    return reconnects.sum();
  }

  @Override
  public String toString() {
    return "requests "
        + requests
        + ", time-outs "
        + timeouts
        + ", CRC errors "
        + crcErrors
        + ", exceptions "
        + exceptions
        + ", reconnects "
        + reconnects;
  }
}
