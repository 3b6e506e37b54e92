package io.typedmodbus.cli.sniff;

import io.typedmodbus.LinkException;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.Link;
import io.typedmodbus.link.SerialSettings;
import io.typedmodbus.link.locator.Locator;
import io.typedmodbus.link.locator.Options;
import io.typedmodbus.link.serial.SerialLink;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Listens on a serial port, or on a device server that passes a bus on. Nothing in it can send. */
public final class Tap {
  private static final Duration SILENCE = Duration.ofMillis(100);
  private static final Duration LATEST_REPLY = Duration.ofSeconds(3);
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneId.systemDefault());

  @SuppressWarnings("ArrayRecordComponent") // only handed from thread to thread
  private record Chunk(Instant time, byte[] bytes, @Nullable IOException failure) {}

  private final Locator link;
  private final SerialSettings serial;
  private Framing framing;

  private Tap(Locator link, SerialSettings serial) {
    if (link.transport != Locator.Transport.SERIAL
        && (link.transport != Locator.Transport.TCP || link.framing == Framing.TCP)) {
      throw new IllegalArgumentException(
          "it is no file, no serial port and no device server such as rtu+tcp://host:port");
    }
    this.link = link;
    this.serial = serial;
    this.framing = link.framing;
  }

  public static Tap at(String link) {
    return new Options<Tap>()
        .constant("framing", Framing.values(), (tap, framing) -> tap.framing = framing)
        .build(link, Tap::new);
  }

  /** Listens until it is told to stop, or the link fails. */
  public void listen(Pairer.Listener listener, Consumer<String> opened, BooleanSupplier goOn)
      throws InterruptedException {
    Pairer pairer = new Pairer(framing, listener);
    BlockingQueue<Chunk> chunks = new ArrayBlockingQueue<>(1 << 16);
    try (Link bus = open()) {
      Thread reader = new Thread(() -> pump(bus, chunks), "modbus-sniff");
      reader.setDaemon(true);
      reader.start();
      opened.accept(
          link.place
              + (link.transport == Locator.Transport.SERIAL ? " at " + serial : ":" + link.port));
      // An ASCII frame may pause for a second.
      long wait =
          framing == Framing.ASCII
              ? 1000
              : Math.max(SILENCE.toMillis(), 2 * serial.frameGap().toMillis());
      for (long quiet = 0; goOn.getAsBoolean(); ) {
        Chunk chunk = chunks.poll(wait, TimeUnit.MILLISECONDS);
        quiet = chunk == null ? quiet + wait : 0;
        if (chunk == null && quiet < LATEST_REPLY.toMillis()) {
          pairer.silence();
        } else if (chunk == null) {
          pairer.end();
        } else if (chunk.failure != null) {
          throw chunk.failure;
        } else {
          pairer.hear(TIME.format(chunk.time), chunk.bytes);
        }
      }
    } catch (IOException e) {
      throw new LinkException(link.place + " cannot be heard: " + e.getMessage(), false, e);
    } finally {
      pairer.end();
    }
  }

  private Link open() throws IOException {
    if (link.transport == Locator.Transport.SERIAL) {
      return SerialLink.open(link.place, serial);
    }
    Socket socket = new Socket(InetAddress.getAllByName(link.place)[0], link.port);
    return Link.of(socket.getInputStream(), OutputStream.nullOutputStream());
  }

  private static void pump(Link bus, BlockingQueue<Chunk> chunks) {
    byte[] buffer = new byte[512];
    try {
      for (int count = 0; count >= 0; count = bus.read(buffer, 0, buffer.length)) {
        if (count > 0
            && !chunks.offer(new Chunk(Instant.now(), Arrays.copyOf(buffer, count), null))) {
          throw new IOException("the output is not being read");
        }
      }
      throw new EOFException("the other side has closed");
    } catch (IOException e) {
      while (!chunks.offer(new Chunk(Instant.now(), new byte[0], e))) {
        chunks.clear();
      }
    }
  }
}
