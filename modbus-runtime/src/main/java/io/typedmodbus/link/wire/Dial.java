package io.typedmodbus.link.wire;

import io.typedmodbus.schedule.Alarm;
import io.typedmodbus.schedule.Scheduler;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A TCP connection that is being made and secured. No thread waits for the host. */
final class Dial implements AutoCloseable {
  /** Whom to connect to, and how. */
  record Callee(Address address, @Nullable Tls tls) implements Route.Opener {
    @Override
    public Wire open(long deadline) {
      throw new UnsupportedOperationException("a connection is made without waiting, by begin");
    }

    @Override
    public AutoCloseable begin(long timeoutNanos, Scheduler scheduler, Opening outcome)
        throws IOException {
      long deadline = scheduler.now() + timeoutNanos;
      InetSocketAddress remote = address.resolve();
      SocketChannel channel = SocketChannel.open();
      try {
        Dial dial = new Dial(this, channel, scheduler, deadline, outcome);
        dial.connect(remote);
        return dial;
      } catch (IOException | RuntimeException | Error e) {
        Wire.discard(channel);
        throw e;
      }
    }
  }

  private final Callee callee;
  private final SocketChannel channel;
  private final SocketWire wire;
  private final Scheduler scheduler;
  private final long deadline;
  private final Opening outcome;
  private final Alarm alarm;
  private final AtomicBoolean decided = new AtomicBoolean();
  private volatile @Nullable Handshake handshake;

  private Dial(
      Callee callee, SocketChannel channel, Scheduler scheduler, long deadline, Opening outcome)
      throws IOException {
    this.callee = callee;
    this.channel = channel;
    this.wire = new SocketWire(channel, callee.address.toString());
    this.scheduler = scheduler;
    this.deadline = deadline;
    this.outcome = outcome;
    this.alarm = new Alarm(scheduler, this::onDecided);
  }

  private void connect(InetSocketAddress remote) throws IOException {
    if (channel.connect(remote) || channel.finishConnect()) {
      finish();
      return;
    }
    synchronized (this) {
      wire.listen(scheduler, this::onDecided);
      wire.watchFor(SelectionKey.OP_CONNECT);
      alarm.ringBy(deadline);
    }
  }

  /** Hears that the host has answered, or that the deadline has come. */
  private synchronized void onDecided() {
    if (!decided.getAndSet(true)) {
      alarm.cancel();
      wire.watch(false);
      scheduler.spawn(this::finish);
    }
  }

  private void finish() {
    try {
      if (!channel.finishConnect()) {
        throw new SocketTimeoutException("connecting timed out");
      }
      if (channel.getLocalAddress().equals(channel.getRemoteAddress())) {
        // TCP lets a socket connect to itself, and its requests would come back as replies.
        throw new ConnectException("Connection refused");
      }
      if (callee.tls == null) {
        outcome.opened(wire);
      } else {
        Handshake begun = callee.tls.connect(wire, callee.address, scheduler, outcome);
        handshake = begun;
        begun.start(deadline - scheduler.now());
      }
    } catch (IOException | RuntimeException | Error e) {
      close();
      outcome.failed(e);
    }
  }

  @Override
  public void close() {
    decided.set(true);
    alarm.cancel();
    Wire.discard(handshake);
    wire.close();
  }
}
