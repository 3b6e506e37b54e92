package io.typedmodbus.slave;

import io.typedmodbus.internal.Log;
import io.typedmodbus.link.internal.EchoWire;
import io.typedmodbus.link.internal.Medium;
import io.typedmodbus.link.internal.SocketWire;
import io.typedmodbus.link.internal.Tls;
import io.typedmodbus.link.internal.TlsWire;
import io.typedmodbus.link.internal.Wire;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.SelectionKey;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One master's TCP connection. A pooled thread runs it while it has work, and then parks it. */
final class Client implements Runnable {
  // A master that came back this soon keeps its thread, which saves two hand-offs a request.
  private static final long LINGER_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final int MOST_LINGERING = 256;

  final SelectionKey key;

  /** Whether the acceptor watches this connection; only that thread touches it. */
  boolean parked;

  /** When a parked connection needs attention even if no byte comes. */
  long dueAt;

  private final TcpEndpoint endpoint;
  private final SlaveLimits limits;
  private final SocketWire socket;
  private final long acceptedAt = System.nanoTime();
  private long parkedAt = acceptedAt - LINGER_NANOS;
  private @Nullable Conversation conversation;

  Client(TcpEndpoint endpoint, SocketWire socket, SelectionKey key) {
    this.endpoint = endpoint;
    this.limits = endpoint.limits;
    this.socket = socket;
    this.key = key;
    this.dueAt =
        acceptedAt + (limits.tls() == null ? limits.idleTimeout() : limits.handshakeTimeout());
  }

  long idleNanos(long now) {
    return now - (conversation == null ? acceptedAt : conversation.lastRequestAt());
  }

  void listen(int operations) {
    try {
      key.interestOps(operations);
    } catch (CancelledKeyException closedMeanwhile) {
      close();
    }
  }

  @Override
  public void run() {
    boolean keep = false;
    try {
      serve(conversation == null ? begin() : conversation);
      keep = true;
    } catch (SocketTimeoutException e) {
      endpoint.service.monitor().timeouts.increment();
      Log.debug("Closed " + socket.peer() + ": " + e.getMessage());
    } catch (IOException e) {
      Log.debug("Closed " + socket.peer() + ": " + Wire.reason(e));
    } finally {
      if (keep) {
        endpoint.park(this);
      } else {
        close();
      }
    }
  }

  private Conversation begin() throws IOException {
    Wire wire = socket;
    if (limits.tls() != null) {
      wire =
          TlsWire.handshake(
              socket,
              Tls.serverEngine(limits.tls(), limits.requireClientCertificate()),
              acceptedAt + limits.handshakeTimeout());
    } else if (System.nanoTime() - dueAt >= 0) {
      throw new SocketTimeoutException("it never sent a request");
    }
    conversation =
        new Conversation(
            limits.echo() ? new EchoWire(wire) : wire, endpoint.service, limits, Medium.CONNECTION);
    return conversation;
  }

  private void serve(Conversation open) throws IOException {
    boolean brisk = System.nanoTime() - parkedAt < LINGER_NANOS;
    boolean lingers = endpoint.lingering.incrementAndGet() <= MOST_LINGERING && brisk;
    try {
      for (long wait = 0; open.step(wait); wait = lingers ? LINGER_NANOS : 0) {
        // A handler's interrupt would otherwise end every later wait at once.
        Thread.interrupted();
        checkIdle();
      }
    } finally {
      endpoint.lingering.decrementAndGet();
    }
    socket.rest();
    parkedAt = System.nanoTime();
    dueAt = parkedAt + Math.min(checkIdle(), open.nanosUntilDue(parkedAt));
  }

  private long checkIdle() throws SocketTimeoutException {
    long left = limits.idleTimeout() - idleNanos(System.nanoTime());
    if (left <= 0) {
      throw new SocketTimeoutException("it was idle for too long");
    }
    return left;
  }

  void close() {
    socket.close();
    endpoint.forget(this);
  }
}
