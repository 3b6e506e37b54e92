package io.typedmodbus.slave.driver;

import io.typedmodbus.link.line.Line;
import io.typedmodbus.link.wire.Address;
import io.typedmodbus.link.wire.SocketWire;
import io.typedmodbus.link.wire.Wire;
import io.typedmodbus.schedule.Alarm;
import io.typedmodbus.schedule.Log;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.concurrent.TimeUnit;

/** Accepts TCP connections, and outlasts a shortage of descriptors. */
public final class TcpEndpoint implements Endpoint {
  private static final long ACCEPT_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long WARNING_PERIOD_NANOS = TimeUnit.MINUTES.toNanos(1);
  private static final int MOST_WARNINGS = 10;

  private final ServerSocketChannel server;
  private final int port;
  private final Hub hub;
  private final Connections connections;

  private final SelectionKey acceptKey;
  private final Alarm resumeAccepting;

  private long warningsSince = Line.LONG_AGO;
  private int warnings;

  private TcpEndpoint(ServerSocketChannel server, Hub hub, Admission admission) throws IOException {
    this.server = server;
    this.port = server.socket().getLocalPort();
    this.hub = hub;
    this.connections = new Connections(hub, admission, this::warn);
    this.acceptKey = hub.scheduler.register(server.configureBlocking(false), this::accept);
    this.resumeAccepting = new Alarm(hub.scheduler, this::listen);
  }

  public static TcpEndpoint bind(Address address, Hub hub, Admission admission) throws IOException {
    InetSocketAddress local = address.resolve();
    ServerSocketChannel server = ServerSocketChannel.open(Address.familyOf(local));
    try {
      TcpEndpoint endpoint = new TcpEndpoint(server.bind(local, 4096), hub, admission);
      endpoint.listen();
      return endpoint;
    } catch (IOException e) {
      server.close();
      throw e;
    }
  }

  private void listen() {
    synchronized (hub) {
      if (server.isOpen()) {
        SpareDescriptors.take(this);
        acceptKey.interestOps(SelectionKey.OP_ACCEPT).selector().wakeup();
      }
    }
  }

  private void accept() {
    synchronized (hub) {
      try {
        SocketChannel channel = server.isOpen() ? server.accept() : null;
        if (channel != null) {
          admit(channel);
        }
      } catch (IOException | RuntimeException | Error e) {
        // Out of descriptors or of memory, most likely; without a pause this would spin.
        SpareDescriptors.free();
        resumeAccepting.ringBy(hub.scheduler.now() + ACCEPT_PAUSE_NANOS);
        acceptKey.interestOps(0);
        warn("Cannot accept a connection on port " + port + ": " + Wire.reason(e));
      }
    }
  }

  private void admit(SocketChannel channel) {
    try {
      connections.admit(SocketWire.accepted(channel));
    } catch (IOException goneAlready) {
      Wire.discard(channel);
    } catch (RuntimeException | Error e) {
      Wire.discard(channel);
      throw e;
    }
  }

  /** Logs only so many warnings a minute, since a master may be retrying without a pause. */
  private void warn(String message) {
    long now = hub.scheduler.now();
    if (now >= warningsSince + WARNING_PERIOD_NANOS) {
      warningsSince = now;
      warnings = 0;
    }
    if (warnings < MOST_WARNINGS && server.isOpen()) {
      warnings++;
      Log.warn(message);
    }
  }

  @Override
  public int port() {
    return port;
  }

  @Override
  public int connections() {
    synchronized (hub) {
      return connections.count();
    }
  }

  @Override
  public void close() {
    synchronized (hub) {
      Wire.discard(server);
      resumeAccepting.cancel();
      SpareDescriptors.leave(this);
      connections.close();
    }
    hub.close();
  }
}
