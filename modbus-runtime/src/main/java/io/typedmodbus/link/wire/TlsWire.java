package io.typedmodbus.link.wire;

import io.typedmodbus.link.line.Peer;
import io.typedmodbus.schedule.Log;
import io.typedmodbus.schedule.Scheduler;
import io.typedmodbus.schedule.Threads;
import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLException;

/** TLS over another wire. */
@SuppressWarnings("ByteBufferBackingArray") // The buffers are allocated here, at offset 0.
final class TlsWire implements Wire {
  private static final long FAREWELL_NANOS = TimeUnit.MILLISECONDS.toNanos(500);

  private final Wire wire;
  private final SSLEngine engine;
  private final ByteBuffer received;
  private final ByteBuffer decrypted;
  private final ByteBuffer encrypted;
  // What the engine would not take during a renegotiation.
  private ByteBuffer plain = ByteBuffer.allocate(0);
  private Peer peer;
  private boolean mayHoldRecord = true;
  private volatile boolean abandoned;

  private TlsWire(Wire wire, SSLEngine engine) {
    this.wire = wire;
    this.engine = engine;
    this.peer = wire.peer();
    int size = engine.getSession().getPacketBufferSize();
    received = ByteBuffer.allocate(size);
    decrypted = ByteBuffer.allocate(size);
    encrypted = ByteBuffer.allocate(size);
  }

  /** Secures the wire, or closes it. */
  static TlsWire handshake(Wire wire, SSLEngine engine, long deadline) throws IOException {
    TlsWire secured = new TlsWire(wire, engine);
    try {
      secured.shakeHands(deadline);
      return secured;
    } catch (InterruptedIOException e) {
      wire.close();
      throw e;
    } catch (IOException | RuntimeException e) {
      String cause = secured.explain(e);
      wire.close();
      throw new SSLException("the TLS handshake failed: " + cause, e);
    }
  }

  private void shakeHands(long deadline) throws IOException {
    engine.beginHandshake();
    for (boolean awaitsPeer = doChores(); !wire.flush() || awaitsPeer; awaitsPeer = doChores()) {
      if (!awaitsPeer || (!unwrap() && receive() == 0)) {
        Threads.aboutToWait();
        wire.await(Wire.timeLeft(deadline, "the TLS handshake timed out"));
      }
    }
    peer = new Peer(peer.name(), Roles.of(engine.getSession()), null);
  }

  /** Makes sure that both sides learn why the handshake failed. */
  private String explain(Exception failure) {
    if (failure instanceof SSLException || failure instanceof RuntimeException) {
      Wire.discard(this::sendAlert);
      return Wire.reason(failure) + hintFor(Wire.reason(failure));
    }
    try {
      // A peer that refuses us may close while we are still writing, with its alert unread.
      while (unwrap() || receive() > 0) {
        decrypted.clear();
      }
    } catch (SSLException alert) {
      return Wire.reason(alert) + hintFor(Wire.reason(alert));
    } catch (IOException noAlert) {
      Log.debug("No TLS alert came from " + peer.name());
    }
    return "the peer closed the connection ("
        + Wire.reason(failure)
        + "); it may have refused our certificate, or may not speak TLS";
  }

  private static String hintFor(String reason) {
    if (reason.contains("critical")) {
      return "; a role extension must not be marked critical";
    }
    if (reason.matches("(?s).*alert.*(certificate|unknown_ca).*")) {
      return "; the peer refused our certificate";
    }
    return reason.matches("(?is).*(handshake_failure|cipher suite|protocol).*")
        ? "; check that the peer trusts our certificate, and tlsProtocols and tlsCipherSuites"
        : "";
  }

  /** Waits for the peer to close, since closing over unread bytes would destroy the alert. */
  private void sendAlert() throws IOException {
    engine.closeOutbound();
    if (wrap()) {
      long deadline = System.nanoTime() + FAREWELL_NANOS;
      while (true) {
        wire.await(Wire.timeLeft(deadline, "the peer did not close"));
        received.clear();
        receive();
      }
    }
  }

  /** Does what the engine asks for, and returns whether a handshake still awaits the peer. */
  private boolean doChores() throws IOException {
    while (true) {
      switch (engine.getHandshakeStatus()) {
        case NEED_TASK -> engine.getDelegatedTask().run();
        case NEED_WRAP -> {
          if (!wrap() && engine.isOutboundDone()) {
            throw new SSLException("the TLS connection ended");
          }
        }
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
  public synchronized int read(byte[] buffer, int offset, int length) throws IOException {
    while (decrypted.position() == 0) {
      mayHoldRecord = unwrap();
      if (mayHoldRecord) {
        doChores();
      } else if (receive() == 0) {
        return 0;
      }
    }
    int count = Math.min(length, decrypted.position());
    decrypted.flip().get(buffer, offset, count).compact();
    return count;
  }

  @Override
  public synchronized boolean holdsInput() {
    return decrypted.position() > 0 || (mayHoldRecord && received.position() > 0);
  }

  private int receive() throws IOException {
    if (!received.hasRemaining()) {
      throw new SSLException("a TLS record is too long");
    }
    int count = wire.read(received.array(), received.position(), received.remaining());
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
  public synchronized void write(byte[] buffer, int length, Peer to) throws IOException {
    plain =
        ByteBuffer.allocate(plain.remaining() + length).put(plain).put(buffer, 0, length).flip();
    flush();
  }

  @Override
  public synchronized boolean flush() throws IOException {
    while (plain.hasRemaining() && wrap()) {
      doChores();
    }
    if (plain.hasRemaining() && engine.isOutboundDone()) {
      throw new SSLException("the TLS connection ended");
    }
    return wire.flush() && !plain.hasRemaining();
  }

  /** Returns whether a record went out. */
  private boolean wrap() throws IOException {
    engine.wrap(plain, encrypted.clear());
    if (encrypted.position() > 0) {
      wire.write(encrypted.array(), encrypted.position(), peer);
    }
    return encrypted.position() > 0;
  }

  @Override
  public void listen(Scheduler scheduler, Runnable listener) throws IOException {
    wire.listen(scheduler, listener);
  }

  @Override
  public void watch(boolean input) {
    wire.watch(input);
  }

  @Override
  public boolean canAwait() {
    return wire.canAwait();
  }

  @Override
  public void await(long timeoutNanos) throws IOException {
    wire.await(timeoutNanos);
  }

  @Override
  public void wakeUp() {
    wire.wakeUp();
  }

  @Override
  public Peer peer() {
    return peer;
  }

  @Override
  public void discardUnsent() {
    abandoned = true;
    wire.discardUnsent();
  }

  /** Sends close_notify if the socket has room for it. */
  @Override
  public synchronized void close() {
    engine.closeOutbound();
    if (!abandoned) {
      Wire.discard(this::wrap);
    }
    wire.close();
  }
}
