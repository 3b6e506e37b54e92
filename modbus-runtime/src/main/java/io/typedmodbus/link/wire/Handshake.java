package io.typedmodbus.link.wire;

import io.typedmodbus.schedule.Alarm;
import io.typedmodbus.schedule.Scheduler;
import io.typedmodbus.schedule.SerialExecutor;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Secures one connection. Each step runs on a pooled thread, since it computes and may ask a trust
 * manager. No thread waits for the peer.
 */
public final class Handshake implements AutoCloseable {
  // Closing over unread bytes would destroy our alert, so a refused peer gets this long to close.
  private static final long FAREWELL_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private final Wire wire;
  private final TlsWire tls;
  private final Scheduler scheduler;
  private final Opening outcome;
  private final Executor steps;
  private final Alarm alarm;
  private final AtomicBoolean stepDue = new AtomicBoolean();
  private final AtomicBoolean ended = new AtomicBoolean();
  private long deadline;
  private @Nullable IOException refusal;

  Handshake(Wire wire, SSLEngine engine, Scheduler scheduler, Opening outcome) {
    this.wire = wire;
    this.tls = new TlsWire(wire, engine);
    this.scheduler = scheduler;
    this.outcome = outcome;
    this.steps = new SerialExecutor(scheduler::spawn);
    this.alarm = new Alarm(scheduler, this::stepSoon);
  }

  /** Begins the handshake, which fails if it takes longer than this. */
  public void start(long timeoutNanos) throws IOException {
    deadline = scheduler.now() + timeoutNanos;
    wire.listen(scheduler, this::stepSoon);
    stepSoon();
  }

  private synchronized void stepSoon() {
    if (!ended.get()) {
      wire.watch(false);
      if (!stepDue.getAndSet(true)) {
        steps.execute(this::step);
      }
    }
  }

  private void step() {
    stepDue.set(false);
    if (ended.get()) {
      return;
    }
    try {
      if (refusal != null) {
        tls.skipInput();
      } else if (tls.shakeHands()) {
        if (end()) {
          outcome.opened(tls);
        }
        return;
      }
    } catch (IOException | RuntimeException | Error e) {
      if (refusal != null || !refuse(e)) {
        fail();
        return;
      }
    }
    if (scheduler.now() >= deadline) {
      fail();
    } else {
      wire.watch(true);
      alarm.ringBy(deadline);
    }
  }

  /** Notes why the handshake has failed, and returns whether the peer was sent an alert. */
  private boolean refuse(Throwable cause) {
    refusal = new SSLException("the TLS handshake failed: " + tls.explain(cause), cause);
    deadline = scheduler.now() + FAREWELL_NANOS;
    return (cause instanceof SSLException || !(cause instanceof IOException)) && tls.sendAlert();
  }

  private void fail() {
    if (end()) {
      wire.close();
      outcome.failed(
          refusal != null ? refusal : new SocketTimeoutException("the TLS handshake timed out"));
    }
  }

  private synchronized boolean end() {
    alarm.cancel();
    return !ended.getAndSet(true);
  }

  /** Gives the handshake up without reporting an outcome, and closes the wire. */
  @Override
  public void close() {
    end();
    wire.close();
  }
}
