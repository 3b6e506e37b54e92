package io.typedmodbus.link.wire;

import io.typedmodbus.schedule.Scheduler;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A TCP connection that is being made. No thread need wait for a host that is switched off. */
public final class Dial implements AutoCloseable {
  /** Whom to connect to, and how. */
  record Callee(Address address, @Nullable Tls tls) implements Route.Opener {
    @Override
    public Wire open(long deadline) throws IOException {
      return dial().finish(deadline);
    }

    @Override
    public Dial dial() throws IOException {
      InetSocketAddress remote = address.resolve();
      SocketChannel channel = SocketChannel.open();
      try {
        Dial dial = new Dial(this, remote, channel);
        channel.connect(remote);
        channel.finishConnect();
        return dial;
      } catch (IOException | RuntimeException e) {
        Wire.discard(channel);
        throw e;
      }
    }
  }

  private final Callee callee;
  private final InetSocketAddress remote;
  private final SocketChannel channel;
  private final SocketWire wire;
  private final AtomicBoolean told = new AtomicBoolean();
  private volatile @Nullable Future<?> timer;

  private Dial(Callee callee, InetSocketAddress remote, SocketChannel channel) throws IOException {
    this.callee = callee;
    this.remote = remote;
    this.channel = channel;
    this.wire = new SocketWire(channel, callee.address.toString());
  }

  /** Returns whether the host has yet to answer. */
  public boolean isRinging() {
    return channel.isConnectionPending();
  }

  /** Runs a task, which must not block, once: when the host answers, or at the deadline. */
  public void whenDecided(Scheduler scheduler, long deadline, Runnable task) throws IOException {
    Runnable once =
        () -> {
          if (!told.getAndSet(true)) {
            wire.watch(false);
            task.run();
          }
        };
    wire.listen(scheduler, once);
    wire.watchFor(SelectionKey.OP_CONNECT);
    timer = scheduler.schedule(once, deadline - System.nanoTime());
  }

  /** Waits for the rest, TLS included. After a failure it is closed. */
  public Wire finish(long deadline) throws IOException {
    cancelTimer();
    try {
      while (!channel.finishConnect()) {
        wire.await(SelectionKey.OP_CONNECT, Wire.timeLeft(deadline, "connecting timed out"));
      }
      if (channel.getLocalAddress().equals(remote)) {
        // TCP lets a socket connect to itself, and its requests would come back as replies.
        throw new ConnectException("Connection refused");
      }
      return callee.tls == null ? wire : callee.tls.connect(wire, callee.address, deadline);
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  private void cancelTimer() {
    Future<?> set = timer;
    if (set != null) {
      set.cancel(false);
    }
  }

  @Override
  public void close() {
    cancelTimer();
    wire.close();
  }
}
