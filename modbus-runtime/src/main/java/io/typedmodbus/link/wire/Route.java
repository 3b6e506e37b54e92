package io.typedmodbus.link.wire;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.link.Link;
import io.typedmodbus.link.SerialSettings;
import io.typedmodbus.link.line.Medium;
import io.typedmodbus.link.line.Peer;
import io.typedmodbus.link.serial.SerialLink;
import io.typedmodbus.schedule.Scheduler;
import java.io.IOException;
import java.net.UnknownHostException;
import org.jspecify.annotations.Nullable;

/**
 * The way to a link, which can be opened again and again.
 *
 * @param address where a socket leads or listens
 * @param serial the settings of a serial port
 */
public record Route(
    String name,
    Medium medium,
    @Nullable Address address,
    @Nullable SerialSettings serial,
    Opener opener) {
  /** Opens the wire; an interrupt ends the attempt. The deadline is of {@link System#nanoTime}. */
  @FunctionalInterface
  public interface Opener {
    Wire open(long deadline) throws IOException;

    /**
     * Opens the wire and reports the outcome, which may be later if no thread need wait. Closing
     * the result, if there is one, gives such an attempt up.
     */
    default @Nullable AutoCloseable begin(long timeoutNanos, Scheduler scheduler, Opening outcome)
        throws IOException {
      outcome.opened(openWithin(this, timeoutNanos));
      return null;
    }
  }

  public static Route tcp(Address address) {
    return new Route(
        address.toString(), Medium.CONNECTION, address, null, new Dial.Callee(address, null));
  }

  /** A local port of 0 is any free one. */
  public static Route udp(Address address, int localPort) {
    return new Route(
        address + " (UDP)",
        Medium.DATAGRAM,
        address,
        null,
        deadline -> DatagramWire.connect(address, localPort));
  }

  public static Route boundUdp(Address address) {
    return udp(address, 0).openedBy(deadline -> DatagramWire.bind(address));
  }

  public static Route serial(String port, SerialSettings settings) {
    if (port.isBlank()) {
      throw new IllegalArgumentException(
          "the serial port needs a name, such as /dev/ttyUSB0 or COM3");
    }
    return new Route(
        port,
        Medium.SERIAL,
        null,
        settings,
        deadline -> PumpedWire.start(port, SerialLink.open(port, settings)));
  }

  public static Route over(String name, Link.Opener opener) {
    requireNonNull(opener, "opener");
    return new Route(
        requireNonNull(name, "name"),
        Medium.STREAM,
        null,
        null,
        deadline -> PumpedWire.start(name, opener.open()));
  }

  Route openedBy(Opener other) {
    return new Route(name, medium, address, serial, other);
  }

  /** Opens the wire, reporting any failure of a user's or native code as an IOException. */
  public Wire open(long timeoutNanos) throws IOException {
    return openWithin(opener, timeoutNanos);
  }

  private static Wire openWithin(Opener opener, long timeoutNanos) throws IOException {
    try {
      return opener.open(System.nanoTime() + timeoutNanos);
    } catch (RuntimeException | Error e) {
      throw new IOException(e.toString(), e);
    }
  }

  /** Looks the host's name up again, and returns whether it now leads away from a peer. */
  public boolean hasLeft(Peer peer) {
    try {
      return address != null && !address.resolve().equals(peer.address());
    } catch (UnknownHostException noBetterAddress) {
      return false;
    }
  }
}
