package io.typedmodbus.link.wire;

import io.typedmodbus.link.line.Peer;
import io.typedmodbus.schedule.Log;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;

/** A UDP socket: a master's, with one peer, or a slave's, with any number. */
public final class DatagramWire extends ChannelWire {
  private final DatagramChannel channel;
  private Peer peer;

  private DatagramWire(DatagramChannel channel, InetSocketAddress remote) {
    super(channel);
    this.channel = channel;
    this.peer = peerAt(remote);
  }

  private static Peer peerAt(SocketAddress address) {
    return new Peer(Address.describe(address), null, address);
  }

  static DatagramWire connect(Address address) throws IOException {
    return open(address.resolve(), true);
  }

  static DatagramWire bind(Address address) throws IOException {
    return open(address.resolve(), false);
  }

  private static DatagramWire open(InetSocketAddress address, boolean connect) throws IOException {
    DatagramChannel channel = DatagramChannel.open(Address.familyOf(address));
    try {
      (connect ? channel.connect(address) : channel.bind(address)).configureBlocking(false);
      return new DatagramWire(channel, address);
    } catch (IOException | RuntimeException e) {
      channel.close();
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
    if (source != null && !source.equals(peer.address())) {
      peer = peerAt(source);
    }
    return target.position() - start;
  }

  @Override
  void send(ByteBuffer source, Peer to) throws IOException {
    try {
      channel.send(source, (SocketAddress) to.address());
    } catch (SocketException e) {
      if (channel.isConnected()) {
        throw e;
      }
      Log.debug("A datagram to " + to.name() + " failed: " + e);
    }
    // One that finds no room is lost like any other, and must not go out later.
    source.position(source.limit());
  }

  @Override
  public Peer peer() {
    return peer;
  }
}
