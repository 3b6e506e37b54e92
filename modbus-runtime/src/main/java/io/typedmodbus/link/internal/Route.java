package io.typedmodbus.link.internal;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.Link;
import io.typedmodbus.link.SerialSettings;
import java.io.IOException;
import javax.net.ssl.SSLContext;

/**
 * The way to a link, which can be opened again and again.
 *
 * @param silenceNanos the pause after which no more bytes belong to a frame
 */
public record Route(
    String name, Medium medium, long silenceNanos, boolean carriesEightBits, Opener opener) {
  /** Opens the wire; an interrupt ends the attempt. */
  @FunctionalInterface
  public interface Opener {
    Wire open(long deadline) throws IOException;
  }

  public static Route of(String name, Medium medium, Opener opener) {
    return new Route(name, medium, medium.silenceNanos(), true, opener);
  }

  public static Route tcp(Address address) {
    return of(
        address.toString(), Medium.CONNECTION, deadline -> SocketWire.connect(address, deadline));
  }

  public static Route tls(Address address, SSLContext context, boolean verifyHostName) {
    return of(
        address.toString(),
        Medium.CONNECTION,
        deadline ->
            TlsWire.handshake(
                SocketWire.connect(address, deadline),
                Tls.clientEngine(context, address, verifyHostName),
                deadline));
  }

  public static Route udp(Address address) {
    return of(address + " (UDP)", Medium.DATAGRAM, deadline -> DatagramWire.connect(address));
  }

  public static Route serial(String port, SerialSettings settings) {
    if (port.isBlank()) {
      throw new IllegalArgumentException(
          "the serial port needs a name, such as /dev/ttyUSB0 or COM3");
    }
    long character = settings.characterTime().toNanos();
    return new Route(
        port,
        Medium.SERIAL,
        Math.max(Medium.SERIAL.silenceNanos(), 8 * character),
        settings.dataBits() == 8,
        deadline ->
            PumpedWire.start(
                port, SerialLink.open(port, settings), character, settings.frameGap().toNanos()));
  }

  public static Route over(String name, Link.Opener opener) {
    requireNonNull(opener, "opener");
    return of(
        requireNonNull(name, "name"),
        Medium.STREAM,
        deadline -> PumpedWire.start(name, opener.open(), 0, 0));
  }

  /** Opens the wire, reporting any failure of a user's or native code as an IOException. */
  public Wire open(long deadline) throws IOException {
    try {
      return opener.open(deadline);
    } catch (RuntimeException | LinkageError e) {
      throw new IOException(e.toString(), e);
    }
  }

  public Route withEcho() {
    if (medium == Medium.DATAGRAM) {
      throw new IllegalArgumentException("echo() is for streams of bytes, not for UDP");
    }
    return new Route(
        name,
        medium,
        silenceNanos,
        carriesEightBits,
        deadline -> new EchoWire(opener.open(deadline)));
  }

  public Route withSilence(long nanos) {
    return new Route(name, medium, nanos, carriesEightBits, opener);
  }

  public void checkCarries(Framing framing) {
    if (!carriesEightBits && framing != Framing.ASCII) {
      throw new IllegalArgumentException(
          framing + " framing needs 8 data bits; with 7, set framing(Framing.ASCII)");
    }
  }
}
