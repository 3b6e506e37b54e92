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

/** One master's TCP connection. One thread at a time attends to it; in between it is parked. */
final class Client implements Runnable {
  // A master that came back this soon keeps its thread, which saves two hand-offs a request.
  private static final long LINGER_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
  private static final int MOST_LINGERING = 256;

  // One that has kept it up this long waits in a blocking read, which the acceptor then watches
  // over.
  private static final int BRISK_BEFORE_BLOCKING = 64;
  // More threads than this would only take the processors from each other.
  private static final int MOST_BLOCKING =
      Math.max(1, Runtime.getRuntime().availableProcessors() / 2);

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

  /** Returns whether it is quick, and has no claim to a thread of its own. */
  boolean suitsSelectorThread() {
    return isQuick() && (!isBrisk() || endpoint.blocked.get() >= MOST_BLOCKING);
  }

  private boolean isQuick() {
    return isPlain()
        && conversation != null
        && conversation.isQuick()
        && !endpoint.service.units().forwards();
  }

  private boolean isPlain() {
    return limits.tls() == null && !limits.echo();
  }

  private boolean isBrisk() {
    return System.nanoTime() - parkedAt < LINGER_NANOS;
  }

  @Override
  public void run() {
    if (attend(true)) {
      endpoint.park(this);
    }
  }

  /**
   * Serves what has come, and on its own thread what follows soon. Returns whether it is still
   * open.
   */
  boolean attend(boolean onOwnThread) {
    boolean keep = false;
    try {
      Conversation open = conversation == null ? begin() : conversation;
      if (onOwnThread) {
        serve(open);
      } else {
        open.step(0);
      }
      socket.rest();
      parkedAt = System.nanoTime();
      dueAt = parkedAt + Math.min(checkIdle(), open.nanosUntilDue(parkedAt));
      keep = true;
    } catch (SocketTimeoutException e) {
      endpoint.service.monitor().timeouts.increment();
      Log.debug("Closed " + socket.peer() + ": " + e.getMessage());
    } catch (IOException e) {
      Log.debug("Closed " + socket.peer() + ": " + Wire.reason(e));
    } catch (RuntimeException | Error e) {
      Log.warn("Closed " + socket.peer() + " after a fault in the slave", e);
    }
    if (!keep) {
      close();
    }
    return keep;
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

    boolean lingers = endpoint.lingering.incrementAndGet() <= MOST_LINGERING && isBrisk();
    try {
      for (int steps = 0;
          open.step(lingers && steps > 0 ? LINGER_NANOS : 0);
          steps = steps % BRISK_BEFORE_BLOCKING + 1) {
        checkIdle();
        if (steps == BRISK_BEFORE_BLOCKING && isPlain()) {
          serveBlocking(open);
        }
        if (isQuick() && endpoint.blocked.get() >= MOST_BLOCKING) {
          return;
        }
      }
    } finally {
      endpoint.lingering.decrementAndGet();
    }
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
