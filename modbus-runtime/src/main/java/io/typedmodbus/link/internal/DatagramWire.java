package io.typedmodbus.link.internal;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;

/** A UDP socket, which sends to its one peer or else to whoever spoke last. */
public final class DatagramWire extends ChannelWire {
  private final DatagramChannel channel;
  private SocketAddress remote;
  private String peer;

  private DatagramWire(DatagramChannel channel, InetSocketAddress remote) {
    super(channel);
    this.channel = channel;
    this.remote = remote;
    this.peer = Address.describe(remote);
  }

  static DatagramWire connect(Address address) throws IOException {
    return open(address.resolve(), true);
  }

  public static DatagramWire bind(Address address) throws IOException {
    return open(address.resolve(), false);
  }

  private static DatagramWire open(InetSocketAddress address, boolean connect) throws IOException {
    DatagramChannel channel = DatagramChannel.open(Address.familyOf(address));
    DatagramWire wire = new DatagramWire(channel, address);
    try {
      (connect ? channel.connect(address) : channel.bind(address)).configureBlocking(false);
      // One wait, so that the selector is there for the first wakeUp.
      wire.await(SelectionKey.OP_WRITE, 1);
      return wire;
    } catch (IOException | RuntimeException e) {
      wire.close();
      throw e;
    }
  }

  public int port() {
    return channel.socket().getLocalPort();
  }

  @Override
  int receive(ByteBuffer target) throws IOException {
    int start = target.position();
    SocketAddress source = channel.receive(target);
    if (source != null && !source.equals(remote)) {
      remote = source;
      peer = Address.describe(source);
    }
    return target.position() - start;
  }

  @Override
  void send(ByteBuffer source) throws IOException {
    channel.send(source, remote);
  }

  @Override
  public String peer() {
    return peer;
  }
}
