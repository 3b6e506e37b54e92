package io.typedmodbus.slave.driver;

import io.typedmodbus.link.line.Line;
import io.typedmodbus.link.wire.Address;
import io.typedmodbus.link.wire.SocketWire;
import io.typedmodbus.link.wire.Tls;
import io.typedmodbus.link.wire.Wire;
import io.typedmodbus.schedule.Alarm;
import io.typedmodbus.schedule.Log;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Accepts TCP connections, up to a limit, and gives each a session. */
public final class TcpEndpoint implements Endpoint {
  private static final long ACCEPT_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long WARNING_PERIOD_NANOS = TimeUnit.MINUTES.toNanos(1);
  private static final int MOST_WARNINGS = 10;

  private final ServerSocketChannel server;
  private final int port;
  private final Hub hub;
  private final Admission admission;
  private final SelectionKey acceptKey;
  private final Alarm resumeAccepting;
  private final Set<SessionDriver> sessions = new HashSet<>();
  private final Set<Handshake> handshakes = new HashSet<>();
  private final SessionDriver.Owner owner =
      new SessionDriver.Owner() {
        @Override
        public void lost(Wire wire, String why) {
          Log.debug("Closed " + wire.peer().name() + ": " + why);
          wire.close();
        }

        @Override
        public void ended(SessionDriver driver) {
          sessions.remove(driver);
        }
      };
  private long warningsSince = Line.LONG_AGO;
  private int warnings;

  private TcpEndpoint(ServerSocketChannel server, Hub hub, Admission admission) throws IOException {
    this.server = server;
    this.port = server.socket().getLocalPort();
    this.hub = hub;
    this.admission = admission;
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
      } catch (IOException e) {
        // Out of descriptors, most likely; without a pause this would spin.
        warn("Cannot accept a connection on port " + port + ": " + Wire.reason(e));
        acceptKey.interestOps(0);
        resumeAccepting.ringBy(hub.scheduler.now() + ACCEPT_PAUSE_NANOS);
      }
    }
  }

  private void admit(SocketChannel channel) {
    try {
      Wire wire = SocketWire.accepted(channel);
      int open = sessions.size() + handshakes.size();
      Tls tls = admission.tls();
      if (open >= admission.maxConnections() && !evictOne()) {
        warn(
            "Refused "
                + wire.peer().name()
                + ": "
                + open
                + " connections are open; raise maxConnections to allow more");
        wire.close();
      } else if (tls == null) {
        serve(wire);
      } else {
        Handshake handshake =
            new Handshake(
                wire, tls, hub, admission.handshakeTimeout(), this::afterHandshake, this::warn);
        handshake.start();
        handshakes.add(handshake);
      }
    } catch (IOException goneAlready) {
      Wire.discard(channel);
    }
  }

  private void afterHandshake(Handshake handshake, @Nullable Wire secured) {
    synchronized (hub) {
      if (handshakes.remove(handshake) && secured != null) {
        serve(secured);
      }
    }
  }

  private void serve(Wire wire) {
    SessionDriver session = new SessionDriver(hub, owner);
    sessions.add(session);
    session.attach(wire);
  }

  /** Makes room by closing the longest silent connection, whose master may have vanished. */
  private boolean evictOne() {
    Optional<SessionDriver> victim =
        sessions.stream()
            .filter(session -> session.idleNanos() >= admission.evictAfter())
            .max(Comparator.comparingLong(SessionDriver::idleNanos));
    victim.ifPresent(SessionDriver::close);
    return victim.isPresent();
  }

  /** Logs only so many warnings a minute, since a master may be retrying without a pause. */
  private void warn(String message) {
    synchronized (hub) {
      long now = hub.scheduler.now();
      if (now >= warningsSince + WARNING_PERIOD_NANOS) {
        warningsSince = now;
        warnings = 0;
      }
      if (warnings == MOST_WARNINGS || !server.isOpen()) {
        return;
      }
      warnings++;
    }
    Log.warn(message);
  }

  @Override
  public int port() {
    return port;
  }

  @Override
  public int connections() {
    synchronized (hub) {
      return handshakes.size()
          + (int) sessions.stream().filter(session -> !session.isDeserted()).count();
    }
  }

  @Override
  public void close() {
    synchronized (hub) {
      Wire.discard(server);
      resumeAccepting.cancel();
      handshakes.forEach(Handshake::cancel);
      handshakes.clear();
      List.copyOf(sessions).forEach(SessionDriver::close);
    }
    hub.close();
  }
}
