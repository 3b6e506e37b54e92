package io.typedmodbus.link.wire;

import io.typedmodbus.link.line.Peer;
import io.typedmodbus.schedule.Log;
import java.io.EOFException;
import java.io.IOException;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;

/** A TCP connection. */
public final class SocketWire extends ChannelWire {
  private final SocketChannel channel;
  private final Peer peer;
  private volatile boolean discarding;

  SocketWire(SocketChannel channel, String peer) throws IOException {
    super(channel);
    this.channel = channel;
    this.peer = Peer.named(peer);
    channel.configureBlocking(false);
    channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
    channel.setOption(StandardSocketOptions.SO_KEEPALIVE, true);
  }

  public static Wire accepted(SocketChannel channel) throws IOException {
    return new SocketWire(channel, Address.describe(channel.getRemoteAddress()));
  }

  @Override
  int receive(ByteBuffer target) throws IOException {
    int count = channel.read(target);
    if (count < 0) {
      throw new EOFException("the peer closed the connection");
    }
    return count;
  }

  @Override
  void send(ByteBuffer source, Peer to) throws IOException {
    channel.write(source);
  }

  @Override
  public Peer peer() {
    return peer;
  }

  @Override
  void beforeClosing() {
    try {
      // The descriptor outlives the close, and a device with one place must not see a second
      // caller.
      if (!discarding && channel.isConnected()) {
        channel.shutdownOutput();
      }
    } catch (IOException closed) {
      Log.debug("The connection to " + peer.name() + " had already ended");
    }
  }

  @Override
  public void discardUnsent() {
    discarding = true;
    try {
      channel.setOption(StandardSocketOptions.SO_LINGER, 0);
    } catch (IOException closed) {
      Log.debug("Nothing is left to discard for " + peer.name());
    }
  }
}
