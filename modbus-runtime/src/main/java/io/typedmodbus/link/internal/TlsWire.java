package io.typedmodbus.link.internal;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** TLS over another wire. */
@SuppressWarnings("ByteBufferBackingArray") // The buffers are allocated here, at offset 0.
public final class TlsWire implements Wire {
  private static final ByteBuffer NOTHING = ByteBuffer.allocate(0);
  private static final long CONTROL_WRITE_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Wire wire;
  private final SSLEngine engine;
  private final ByteBuffer received;
  private final ByteBuffer decrypted;
  private final ByteBuffer encrypted;
  private @Nullable String role;

  private TlsWire(Wire wire, SSLEngine engine) {
    this.wire = wire;
    this.engine = engine;
    int size = engine.getSession().getPacketBufferSize();
    received = ByteBuffer.allocate(size);
    decrypted = ByteBuffer.allocate(size);
    encrypted = ByteBuffer.allocate(size);
  }

  /** Secures the wire, or closes it. */
  public static TlsWire handshake(Wire wire, SSLEngine engine, long deadline) throws IOException {
    TlsWire secured = new TlsWire(wire, engine);
    try {
      engine.beginHandshake();
      while (secured.doChores(deadline)) {
        if (!secured.unwrap()) {
          secured.receive(Wire.timeLeft(deadline, "the TLS handshake timed out"));
        }
      }
      secured.role = Tls.roleOf(engine.getSession());
      return secured;
    } catch (SSLException | RuntimeException e) {
      Wire.discard(() -> secured.wrap(NOTHING, deadline)); // the alert tells the peer why
      wire.close();
      throw new SSLException("the TLS handshake failed: " + Wire.reason(e), e);
    } catch (IOException e) {
      wire.close();
      throw e;
    }
  }

  /** Does what the engine asks for, and returns whether a handshake still awaits the peer. */
  private boolean doChores(long deadline) throws IOException {
    while (true) {
      switch (engine.getHandshakeStatus()) {
        case NEED_TASK -> engine.getDelegatedTask().run();
        case NEED_WRAP -> wrap(NOTHING, deadline);
        case NEED_UNWRAP, NEED_UNWRAP_AGAIN -> {
          return true;
        }
        case NOT_HANDSHAKING, FINISHED -> {
          return false;
        }
      }
    }
  }

  @Override
  public int read(byte[] buffer, int offset, int length, long timeoutNanos) throws IOException {
    long deadline = System.nanoTime() + timeoutNanos;
    while (decrypted.position() == 0) {
      if (unwrap()) {
        doChores(System.nanoTime() + CONTROL_WRITE_NANOS);
      } else if (receive(deadline - System.nanoTime()) == 0) {
        return 0;
      }
    }
    int count = Math.min(length, decrypted.position());
    decrypted.flip().get(buffer, offset, count).compact();
    return count;
  }

  private int receive(long timeoutNanos) throws IOException {
    if (!received.hasRemaining()) {
      throw new SSLException("a TLS record is too long");
    }
    int count =
        wire.read(received.array(), received.position(), received.remaining(), timeoutNanos);
    received.position(received.position() + count);
    return count;
  }

  /** Returns whether a whole record was there. */
  private boolean unwrap() throws IOException {
    SSLEngineResult result = engine.unwrap(received.flip(), decrypted);
    received.compact();
    return switch (result.getStatus()) {
      case OK -> result.bytesConsumed() > 0;
      case BUFFER_UNDERFLOW -> false;
      case BUFFER_OVERFLOW -> throw new SSLException("a TLS record is too long");
      case CLOSED -> throw new EOFException("the peer closed the connection");
    };
  }

  @Override
  public void write(byte[] buffer, int offset, int length, long deadline) throws IOException {
    ByteBuffer source = ByteBuffer.wrap(buffer, offset, length);
    while (source.hasRemaining()) {
      if (doChores(deadline) && !unwrap()) {
        receive(Wire.timeLeft(deadline, "a TLS renegotiation timed out"));
      }
      wrap(source, deadline);
    }
  }

  private void wrap(ByteBuffer source, long deadline) throws IOException {
    SSLEngineResult result = engine.wrap(source, encrypted.clear());
    wire.write(encrypted.array(), 0, encrypted.position(), deadline);
    if (result.getStatus() != SSLEngineResult.Status.OK) {
      throw new SSLException("the TLS connection ended");
    }
  }

  @Override
  public void wakeUp() {
    wire.wakeUp();
  }

  @Override
  public String peer() {
    return wire.peer();
  }

  @Override
  public @Nullable String role() {
    return role;
  }

  /** Sends no close_notify, which could block; frames carry their own length, so none is cut. */
  @Override
  public void close() {
    wire.close();
  }
}
