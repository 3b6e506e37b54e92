package io.typedmodbus.link.wire;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.TracedFrame;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.Rs485;
import io.typedmodbus.link.SerialSettings;
import io.typedmodbus.link.line.Backoff;
import io.typedmodbus.link.line.LineSettings;
import io.typedmodbus.link.line.Medium;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** The settings that the builders of masters and slaves have in common. */
public final class LinkChoices {
  public Framing framing;
  public boolean echo;
  public boolean swappedCrc;
  public long frameSilence;
  public Backoff backoff = Backoff.DEFAULT;
  public @Nullable Consumer<? super TracedFrame> tracer;
  public @Nullable Executor executor;

  /** Whether a master checks the host name, or a slave demands a certificate. */
  public boolean verifyPeer = true;

  public Route route;
  private @Nullable SSLContext context;
  private List<String> protocols = List.of();
  private List<String> suites = List.of();

  public LinkChoices(Route route, Framing framing) {
    this.route = route;
    this.framing = framing;
    this.frameSilence = Math.max(route.medium().silenceNanos(), 8 * characterNanos());
  }

  private long characterNanos() {
    return route.serial() == null ? 0 : route.serial().characterTime().toNanos();
  }

  public void secure(SSLContext value) {
    if (route.medium() != Medium.CONNECTION) {
      throw new IllegalArgumentException("TLS needs a TCP connection; begin with tcp(host, port)");
    }
    context = requireNonNull(value, "context");
  }

  public void protocols(String... names) {
    protocols = some("tlsProtocols", names);
  }

  public void suites(String... names) {
    suites = some("tlsCipherSuites", names);
  }

  private static List<String> some(String setting, String[] names) {
    if (names.length == 0) {
      throw new IllegalArgumentException(setting + " needs at least one name");
    }
    return List.of(names);
  }

  public @Nullable Tls tls() {
    if (context == null && !(protocols.isEmpty() && suites.isEmpty())) {
      throw new IllegalArgumentException("tlsProtocols and tlsCipherSuites need tls(context)");
    }
    return context == null ? null : new Tls(context, verifyPeer, protocols, suites);
  }

  /** Returns the route, with all that was chosen for the side that opens it. */
  public Route route() {
    Tls tls = tls();
    Address address = route.address();
    if (tls != null && address != null) {
      return route.openedBy(new Dial.Callee(address, tls));
    }
    SerialSettings serial = route.serial();
    Rs485 mode = serial == null ? null : serial.rs485().orElse(null);
    // A driver that switches its receiver off while sending would hand back no echo.
    return echo && serial != null && mode != null
        ? Route.serial(route.name(), serial.withRs485(mode.withReceiveWhileSending()))
        : route;
  }

  public LineSettings line() {
    SerialSettings serial = route.serial();
    if (serial != null && serial.dataBits() < 8 && framing != Framing.ASCII) {
      throw new IllegalArgumentException(
          framing + " framing needs 8 data bits; with 7, set framing(Framing.ASCII)");
    }
    if (echo && route.medium() == Medium.DATAGRAM) {
      throw new IllegalArgumentException("echo() is for streams of bytes, not for UDP");
    }
    long gap = serial == null ? 0 : serial.frameGap().toNanos();
    return new LineSettings(
        route.medium(),
        framing,
        characterNanos(),
        gap,
        frameSilence,
        echo,
        swappedCrc && framing == Framing.RTU);
  }
}
