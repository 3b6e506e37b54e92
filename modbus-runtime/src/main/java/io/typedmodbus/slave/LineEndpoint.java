package io.typedmodbus.slave;

import io.typedmodbus.internal.Log;
import io.typedmodbus.internal.Threads;
import io.typedmodbus.link.internal.DatagramWire;
import io.typedmodbus.link.internal.Medium;
import io.typedmodbus.link.internal.Route;
import io.typedmodbus.link.internal.Wire;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Serves a link that is one wire, such as a serial port, and reopens it when it fails. */
final class LineEndpoint implements Endpoint {
  private static final long LONG_WAIT_NANOS = TimeUnit.HOURS.toNanos(1);

  private final Route route;
  private final Service service;
  private final SlaveLimits limits;
  private final int port;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread thread;
  private @Nullable Wire wire;

  LineEndpoint(Route route, Wire first, Service service, SlaveLimits limits) {
    this.route = route;
    this.service = service;
    this.limits = limits;
    this.wire = first;
    this.port = first instanceof DatagramWire socket ? socket.port() : -1;
    this.thread = Threads.start("slave " + route.name(), false, () -> run(first));
  }

  private void run(Wire first) {
    for (Wire current = first; current != null; current = reopen()) {
      Conversation conversation = new Conversation(current, service, limits, route.medium());
      boolean usable = true;
      while (usable && isOpen()) {
        usable = step(conversation);
      }
      adopt(null);
      current.close();
    }
  }

  /** Returns whether the wire is still of use. */
  private boolean step(Conversation conversation) {
    try {
      conversation.step(LONG_WAIT_NANOS);
      return true;
    } catch (IOException | RuntimeException e) {
      if (route.medium() == Medium.DATAGRAM && !(e instanceof ClosedChannelException)) {
        Log.debug("A datagram on " + route.name() + " failed: " + e);
        return true;
      }
      if (isOpen()) {
        Log.warn("The slave lost " + route.name() + " and will reopen it: " + Wire.reason(e));
      }
      return false;
    }
  }

  private @Nullable Wire reopen() {
    try {
      for (int failures = 1;
          !closed.await(limits.backoff().after(failures), TimeUnit.NANOSECONDS);
          failures = Math.min(failures + 1, Long.SIZE)) {
        try {
          Wire opened = route.open(System.nanoTime() + limits.frameTimeout());
          adopt(opened);
          service.monitor().reconnects.increment();
          return opened;
        } catch (IOException e) {
          Log.debug("Cannot reopen " + route.name() + ": " + Wire.reason(e));
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return null;
  }

  private synchronized void adopt(@Nullable Wire opened) {
    wire = opened;
  }

  private synchronized @Nullable Wire wire() {
    return wire;
  }

  private boolean isOpen() {
    return closed.getCount() > 0;
  }

  @Override
  public int port() {
    return port;
  }

  @Override
  public int connections() {
    return wire() == null ? 0 : 1;
  }

  @Override
  public void close() {
    closed.countDown();
    Wire.discard(wire());
    Threads.join(thread);
  }
}
