package io.typedmodbus.slave.driver;

import io.typedmodbus.link.line.Backoff;
import io.typedmodbus.link.wire.DatagramWire;
import io.typedmodbus.link.wire.Route;
import io.typedmodbus.link.wire.Wire;
import io.typedmodbus.schedule.Alarm;
import io.typedmodbus.schedule.Log;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Serves a link that is one wire, such as a serial port, and reopens it when it fails. */
public final class LineEndpoint implements Endpoint {
  private final Route route;
  private final Hub hub;
  private final Backoff backoff;
  private final int port;
  private final SessionDriver driver;
  private final Alarm retry;
  private @Nullable Wire wire;
  private int failures;
  private boolean closed;

  public LineEndpoint(Route route, Wire first, Hub hub, Backoff backoff) {
    this.route = route;
    this.hub = hub;
    this.backoff = backoff;
    this.port = first instanceof DatagramWire socket ? socket.port() : -1;
    this.driver = new SessionDriver(hub, this::onLost);
    this.retry = new Alarm(hub.scheduler, () -> hub.scheduler.spawn(this::reopen));
    adopt(first);
  }

  private boolean adopt(Wire opened) {
    synchronized (hub) {
      if (!closed) {
        wire = opened;
        failures = 0;
        driver.attach(opened);
      }
      return !closed;
    }
  }

  private void onLost(Wire lost, String why) {
    if (!closed) {
      wire = null;
      hub.scheduler.spawn(
          () -> {
            Log.warn("The slave lost " + route.name() + " and will reopen it: " + why);
            lost.discardUnsent();
            lost.close();
            backOff();
          });
    }
  }

  private void backOff() {
    synchronized (hub) {
      if (!closed) {
        failures = Math.min(failures + 1, Long.SIZE);
        retry.ringBy(hub.scheduler.now() + backoff.after(failures));
      }
    }
  }

  private void reopen() {
    try {
      Wire opened = route.open(hub.settings.frameTimeout());
      if (adopt(opened)) {
        hub.monitor().reconnects.increment();
        Log.inform("The slave is back on " + route.name());
      } else {
        opened.close();
      }
    } catch (IOException e) {
      Log.debug("Cannot reopen " + route.name() + ": " + Wire.reason(e));
      backOff();
    }
  }

  @Override
  public int port() {
    return port;
  }

  @Override
  public int connections() {
    synchronized (hub) {
      return wire == null ? 0 : 1;
    }
  }

  @Override
  public void close() {
    Wire open;
    synchronized (hub) {
      closed = true;
      open = wire;
      wire = null;
      retry.cancel();
      driver.close();
    }
    Wire.discard(open);
    hub.close();
  }
}
