package io.typedmodbus.slave.driver;

import io.typedmodbus.link.wire.Handshake;
import io.typedmodbus.link.wire.Opening;
import io.typedmodbus.link.wire.Tls;
import io.typedmodbus.link.wire.Wire;
import io.typedmodbus.schedule.Log;
import io.typedmodbus.slave.core.Budget;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The connections of one TCP slave, within its limits. The hub's lock guards it. */
final class Connections {

  // A handshake that has taken this long gives its place up to a new connection.
  private static final long SLOW_HANDSHAKE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Hub hub;
  private final Admission admission;
  private final Consumer<String> warn;
  private final int bytesEach;
  private final Set<SessionDriver> sessions = new HashSet<>();
  // The oldest first.
  private final Set<Securing> handshakes = new LinkedHashSet<>();
  private final SessionDriver.Owner owner =
      new SessionDriver.Owner() {
        @Override
        public void lost(Wire wire, String why) {
          Log.debug("Closed " + wire.peer().name() + ": " + why);
          wire.close();
        }

        @Override
        public void ended(SessionDriver driver) {
          if (sessions.remove(driver)) {
            hub.shared.budget.addConnection(-bytesEach);
          }
        }
      };

  Connections(Hub hub, Admission admission, Consumer<String> warn) {
    this.hub = hub;
    this.admission = admission;
    this.warn = warn;
    this.bytesEach = Admission.bytesFor(hub.newWorker().parser(), admission.tls() != null);
  }

  /** Serves a connection, or closes it if there is no room. */
  void admit(Wire wire) throws IOException {
    String shortage = shortage();
    Tls tls = admission.tls();
    if (shortage != null && !(evictHandshake() || evictSession())) {
      warn.accept("Refused " + wire.peer().name() + ": " + shortage);
      wire.close();
    } else if (tls == null) {
      serve(wire);
    } else {
      new Securing(wire, tls).start();
    }
  }

  /** Returns why there is no room for another connection, or null. */
  private @Nullable String shortage() {
    int most = admission.maxConnections();
    if (sessions.size() + handshakes.size() >= most && count() >= most) {
      return count() + " connections are open; raise maxConnections to allow more";
    }
    Budget budget = hub.shared.budget;
    return budget.hasRoomForConnection(bytesEach)
        ? null
        : "the open connections take all "
            + budget.limit()
            + " bytes that they may; raise maxMemory to allow more";
  }

  /** Leaves out the connections whose master has gone, though a handler still has a request. */
  int count() {
    return handshakes.size()
        + (int) sessions.stream().filter(session -> !session.isDeserted()).count();
  }

  private void serve(Wire wire) {
    SessionDriver session = new SessionDriver(hub, owner);
    sessions.add(session);
    hub.shared.budget.addConnection(bytesEach);
    session.attach(wire);
  }

  private boolean evictHandshake() {
    Optional<Securing> victim =
        handshakes.stream()
            .findFirst()
            .filter(oldest -> hub.scheduler.now() - oldest.beganAt >= SLOW_HANDSHAKE_NANOS);
    victim.ifPresent(Securing::close);
    return victim.isPresent();
  }

  /** Makes room by closing the longest silent connection, whose master may have vanished. */
  private boolean evictSession() {
    Optional<SessionDriver> victim =
        sessions.stream()
            .filter(session -> session.idleNanos() >= admission.evictAfter())
            .max(Comparator.comparingLong(SessionDriver::idleNanos));
    victim.ifPresent(SessionDriver::close);
    return victim.isPresent();
  }

  void close() {
    List.copyOf(handshakes).forEach(Securing::close);
    List.copyOf(sessions).forEach(SessionDriver::close);
  }

  /** A connection during its TLS handshake. */
  private final class Securing implements Opening {
    private final long beganAt = hub.scheduler.now();
    private final String peer;
    private final Handshake handshake;

    Securing(Wire wire, Tls tls) {
      this.peer = wire.peer().name();
      this.handshake = tls.accept(wire, hub.scheduler, this);
    }

    void start() throws IOException {
      handshake.start(admission.handshakeTimeout());
      handshakes.add(this);
      hub.shared.budget.addConnection(bytesEach);
    }

    @Override
    public void opened(Wire secured) {
      synchronized (hub) {
        if (leave()) {
          serve(secured);
        }
      }
    }

    @Override
    public void failed(Throwable cause) {
      synchronized (hub) {
        leave();
        if (cause instanceof SocketTimeoutException) {
          hub.monitor().timeouts.increment();
          Log.debug("Closed " + peer + ": " + Wire.reason(cause));
        } else {
          warn.accept("Refused " + peer + ": " + Wire.reason(cause));
        }
      }
    }

    void close() {
      leave();
      handshake.close();
    }

    private boolean leave() {
      boolean wasHere = handshakes.remove(this);
      hub.shared.budget.addConnection(wasHere ? -bytesEach : 0);
      return wasHere;
    }
  }
}
