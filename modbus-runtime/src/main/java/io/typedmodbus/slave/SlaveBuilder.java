package io.typedmodbus.slave;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.LinkException;
import io.typedmodbus.TracedFrame;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.internal.Backoff;
import io.typedmodbus.internal.Check;
import io.typedmodbus.internal.Monitor;
import io.typedmodbus.link.internal.Address;
import io.typedmodbus.link.internal.Route;
import io.typedmodbus.link.internal.Wire;
import java.io.IOException;
import java.net.SocketException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** The settings of a {@link ModbusSlave}: its units, and its link. */
public final class SlaveBuilder extends UnitsBuilder<SlaveBuilder> {
  private final Route route;
  private final @Nullable Address tcpAddress;
  private Framing framing;
  private @Nullable SSLContext tls;
  private boolean requireClientCertificate = true;
  private boolean echo;
  private long frameSilence;
  private int maxConnections = 10_000;
  private long idleTimeout = TimeUnit.HOURS.toNanos(1);
  private long evictAfter = TimeUnit.SECONDS.toNanos(30);
  private long frameTimeout = TimeUnit.SECONDS.toNanos(15);
  private long handshakeTimeout = TimeUnit.SECONDS.toNanos(15);
  private Backoff backoff = Backoff.DEFAULT;
  private @Nullable Consumer<? super TracedFrame> tracer;

  SlaveBuilder(Route route, Framing framing, @Nullable Address tcpAddress) {
    this.route = route;
    this.framing = framing;
    this.tcpAddress = tcpAddress;
    this.frameSilence = route.silenceNanos();
  }

  @Override
  SlaveBuilder self() {
    return this;
  }

  /** Sets how frames are wrapped. */
  public SlaveBuilder framing(Framing value) {
    framing = requireNonNull(value, "framing");
    return this;
  }

  /** Secures TCP connections. Each master must show a certificate that the context trusts. */
  public SlaveBuilder tls(SSLContext context) {
    if (tcpAddress == null) {
      throw new IllegalArgumentException("TLS needs TCP connections; begin with ModbusSlave.tcp");
    }
    tls = requireNonNull(context, "context");
    return this;
  }

  /** Sets whether a TLS master must show a certificate; true unless told. */
  public SlaveBuilder requireClientCertificate(boolean require) {
    requireClientCertificate = require;
    return this;
  }

  /** Says that the adapter hands back all that is sent, as some two-wire adapters do. */
  public SlaveBuilder echo() {
    echo = true;
    return this;
  }

  /** Sets the silence that ends an RTU frame: 50 ms on a serial port, 100 ms elsewhere. */
  public SlaveBuilder frameSilence(Duration silence) {
    frameSilence = Check.positive("frameSilence", silence);
    return this;
  }

  /** Sets how many TCP connections may be open; 10,000 unless told. See {@link #evictAfter}. */
  public SlaveBuilder maxConnections(int connections) {
    maxConnections = Check.range("maxConnections", connections, 1, Integer.MAX_VALUE);
    return this;
  }

  /** Sets how long a TCP connection may go without a request; an hour unless told. */
  public SlaveBuilder idleTimeout(Duration timeout) {
    idleTimeout = Check.positive("idleTimeout", timeout);
    return this;
  }

  /**
   * Sets how long a connection must have been idle to lose its place to a new one when all are
   * taken; 30 s unless told. If none has, the new one is closed at once.
   */
  public SlaveBuilder evictAfter(Duration idle) {
    evictAfter = Check.nanos("evictAfter", idle);
    return this;
  }

  /** Sets how long a master may take to finish a frame, or to take a reply; 15 s unless told. */
  public SlaveBuilder frameTimeout(Duration timeout) {
    frameTimeout = Check.positive("frameTimeout", timeout);
    return this;
  }

  /** Sets how long a master may take to finish the TLS handshake; 15 s unless told. */
  public SlaveBuilder handshakeTimeout(Duration timeout) {
    handshakeTimeout = Check.positive("handshakeTimeout", timeout);
    return this;
  }

  /**
   * Sets the pause between attempts to reopen the link, which doubles; 100 ms to 5 s unless told.
   */
  public SlaveBuilder reconnectBackoff(Duration first, Duration longest) {
    backoff = Backoff.of(first, longest);
    return this;
  }

  /** Shows each frame to a tracer, on the threads that do the I/O; so keep it quick. */
  public SlaveBuilder trace(Consumer<? super TracedFrame> value) {
    tracer = requireNonNull(value, "tracer");
    return this;
  }

  /**
   * Opens the link and starts answering.
   *
   * @throws LinkException if the address cannot be bound or the port cannot be opened
   */
  public ModbusSlave start() {
    route.checkCarries(framing);
    Service service = service(framing, route.medium().isBus(framing), new Monitor(tracer));
    SlaveLimits limits =
        new SlaveLimits(
            maxConnections,
            idleTimeout,
            evictAfter,
            frameTimeout,
            handshakeTimeout,
            frameSilence,
            echo,
            backoff,
            tls,
            requireClientCertificate);
    Route line = echo ? route.withEcho() : route;
    try {
      Endpoint endpoint =
          tcpAddress != null
              ? TcpEndpoint.bind(tcpAddress, service, limits)
              : new LineEndpoint(
                  line, line.open(System.nanoTime() + frameTimeout), service, limits);
      return new ModbusSlave(route.name(), endpoint, service.monitor());
    } catch (IOException e) {
      String hint =
          e instanceof SocketException
              ? "; choose a free port and an address of this machine (ports below 1024 may need"
                  + " privileges)"
              : "";
      throw new LinkException(
          "cannot serve on " + route.name() + ": " + Wire.reason(e) + hint, false, e);
    }
  }
}
