package io.typedmodbus.link.wire;

import io.typedmodbus.link.line.Peer;
import io.typedmodbus.schedule.Log;
import io.typedmodbus.schedule.Scheduler;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** TLS over another wire. */
@SuppressWarnings("ByteBufferBackingArray") // The buffers are allocated here, at offset 0.
final class TlsWire implements Wire {
  // Modbus records are small, so the buffers grow to the 16 KB of a full record only while needed.
  private static final int USUAL_BUFFER = 512;
  // An engine encrypts only into room for a full record, which is emptied at once.
  private static final ThreadLocal<@Nullable ByteBuffer> ENCRYPTED = new ThreadLocal<>();

  private final Wire wire;
  private final SSLEngine engine;
  private ByteBuffer received = ByteBuffer.allocate(USUAL_BUFFER);
  private ByteBuffer decrypted = ByteBuffer.allocate(USUAL_BUFFER);
  // What the engine would not take during a renegotiation.
  private ByteBuffer plain = ByteBuffer.allocate(0);
  private Peer peer;
  private boolean begun;
  private boolean mayHoldRecord = true;
  private volatile boolean abandoned;

  TlsWire(Wire wire, SSLEngine engine) {
    this.wire = wire;
    this.engine = engine;
    this.peer = wire.peer();
  }

  /** Takes the handshake as far as it goes without waiting, and returns whether it is done. */
  boolean shakeHands() throws IOException {
    if (!begun) {
      begun = true;
      engine.beginHandshake();
    }
    while (doChores()) {
      if (!unwrap() && receive() == 0) {
        wire.flush();
        return false;
      }
    }
    peer = new Peer(peer.name(), Roles.of(engine.getSession()), null);
    return wire.flush();
  }

  /** Returns why the handshake has failed, with what may cure it. */
  String explain(Throwable failure) {
    if (failure instanceof SSLException || !(failure instanceof IOException)) {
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

  /** Tells the peer why the handshake has failed, and returns whether that went out. */
  boolean sendAlert() {
    try {
      engine.closeOutbound();
      return wrap();
    } catch (IOException | RuntimeException e) {
      return false;
    }
  }

  /** Drops what has come, and throws once the peer has closed. */
  void skipInput() throws IOException {
    received.clear();
    receive();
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
    decrypted = shrunk(decrypted);
    received = shrunk(received);
    return count;
  }

  @Override
  public synchronized boolean holdsInput() {
    return decrypted.position() > 0 || (mayHoldRecord && received.position() > 0);
  }

  private int receive() throws IOException {
    if (!received.hasRemaining()) {
      received = grown(received);
    }
    int count = wire.read(received.array(), received.position(), received.remaining());
    received.position(received.position() + count);
    return count;
  }

  private ByteBuffer grown(ByteBuffer full) throws SSLException {
    int most = engine.getSession().getPacketBufferSize();
    if (full.capacity() >= most) {
      throw new SSLException("a TLS record is too long");
    }
    return ByteBuffer.allocate(Math.min(most, 4 * full.capacity())).put(full.flip());
  }

  private static ByteBuffer shrunk(ByteBuffer buffer) {
    return buffer.position() == 0 && buffer.capacity() > 4 * USUAL_BUFFER
        ? ByteBuffer.allocate(USUAL_BUFFER)
        : buffer;
  }

  /** Returns whether a whole record was there. */
  private boolean unwrap() throws IOException {
    SSLEngineResult result = engine.unwrap(received.flip(), decrypted);
    received.compact();
    return switch (result.getStatus()) {
      case OK -> result.bytesConsumed() > 0;
      case BUFFER_UNDERFLOW -> false;
      case BUFFER_OVERFLOW -> {
        decrypted = grown(decrypted);
        yield unwrap();
      }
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
    int size = engine.getSession().getPacketBufferSize();
    ByteBuffer encrypted = ENCRYPTED.get();
    if (encrypted == null || encrypted.capacity() < size) {
      encrypted = ByteBuffer.allocate(size);
      ENCRYPTED.set(encrypted);
    }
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
