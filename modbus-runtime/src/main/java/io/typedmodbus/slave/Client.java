package io.typedmodbus.slave;

import static java.util.Objects.requireNonNull;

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
import java.nio.channels.ClosedChannelException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One master's TCP connection. A pooled thread runs it while it has work, and then parks it. */
final class Client implements Runnable {
  // A master that came back this soon keeps its thread, which saves two hand-offs a request.
  private static final long LINGER_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final int MOST_LINGERING = 256;

  // One that has kept it up this long waits in a blocking read, which the acceptor then watches
  // over.
  private static final int BRISK_BEFORE_BLOCKING = 64;
  private static final int MOST_BLOCKING = 128;

  /** Whether its thread waits without a deadline of its own. */
  volatile boolean blocking;

  /** Whether the acceptor watches this connection; only that thread touches it. */
  boolean parked;

  /** When a parked connection needs attention even if no byte comes. */
  long dueAt;

  private final TcpEndpoint endpoint;
  private final SlaveLimits limits;
  private final SocketChannel channel;
  private final SocketWire socket;
  private @Nullable SelectionKey key;
  private final long acceptedAt = System.nanoTime();
  private long parkedAt = acceptedAt - LINGER_NANOS;
  private @Nullable Conversation conversation;

  Client(TcpEndpoint endpoint, SocketChannel channel) throws IOException {
    this.endpoint = endpoint;
    this.limits = endpoint.limits;
    this.channel = channel;
    this.socket = SocketWire.accepted(channel);
    this.dueAt =
        acceptedAt + (limits.tls() == null ? limits.idleTimeout() : limits.handshakeTimeout());
  }

  long idleNanos(long now) {
    return now - (conversation == null ? acceptedAt : conversation.lastRequestAt());
  }

  /** Returns false if the selector must first run, to drop the key from before blocking. */
  boolean listen(Selector selector, int operations) {
    try {
      key = channel.register(selector, operations, this);
    } catch (CancelledKeyException notDroppedYet) {
      return false;
    } catch (ClosedChannelException closedMeanwhile) {
      close();
    }
    return true;
  }

  /** Ends a blocking wait that has gone on for too long. */
  void enforceDeadlines(long now) {
    if (idleNanos(now) >= limits.idleTimeout()
        || requireNonNull(conversation).isWriteOverdue(now)) {
      blocking = false;
      endpoint.service.monitor().timeouts.increment();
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
      for (int steps = 0;
          open.step(lingers && steps > 0 ? LINGER_NANOS : 0);
          steps = steps % BRISK_BEFORE_BLOCKING + 1) {
        checkIdle();
        if (steps == BRISK_BEFORE_BLOCKING && limits.tls() == null && !limits.echo()) {
          serveBlocking(open);
        }
      }
    } finally {
      endpoint.lingering.decrementAndGet();
    }
    socket.rest();
    parkedAt = System.nanoTime();
    dueAt = parkedAt + Math.min(checkIdle(), open.nanosUntilDue(parkedAt));
  }

  private void serveBlocking(Conversation open) throws IOException {
    try {
      if (endpoint.blocked.incrementAndGet() <= MOST_BLOCKING && open.isBetweenFrames()) {
        requireNonNull(key).cancel();
        socket.setBlocking(true);
        blocking = true;
        endpoint.beginWatchingOver();
        long previous;
        do {
          previous = open.lastRequestAt();
          open.step(LINGER_NANOS);
        } while (open.isBetweenFrames() && open.lastRequestAt() - previous < LINGER_NANOS);
        socket.setBlocking(false);
      }
    } finally {
      blocking = false;
      endpoint.blocked.decrementAndGet();
    }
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
