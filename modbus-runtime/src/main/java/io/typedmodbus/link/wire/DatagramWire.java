package io.typedmodbus.link.wire;

import io.typedmodbus.link.line.Peer;
import io.typedmodbus.schedule.Log;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.SocketException;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** A UDP socket: a master's, with one peer, or a slave's, with any number. */
public final class DatagramWire extends ChannelWire {
  private static final int MOST_BINDS = 20;
  private static final long BIND_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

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

  /** A local port of 0 is any free one. */
  static DatagramWire connect(Address address, int localPort) throws IOException {
    InetSocketAddress remote = address.resolve();
    for (int tries = 1; ; tries++) {
      try {
        return open(new InetSocketAddress(wildcardFor(remote), localPort), remote);
      } catch (BindException e) {
        if (tries == MOST_BINDS) {
          throw new IOException(
              "local port " + localPort + " is taken, or needs privileges (" + e.getMessage() + ")",
              e);
        }
        // A socket that was just closed keeps its port until the selector next runs.
        LockSupport.parkNanos(BIND_PAUSE_NANOS);
      }
    }
  }

  private static InetAddress wildcardFor(InetSocketAddress remote) throws IOException {
    return InetAddress.getByAddress(new byte[remote.getAddress().getAddress().length]);
  }

  static DatagramWire bind(Address address) throws IOException {
    return open(address.resolve(), null);
  }

  private static DatagramWire open(InetSocketAddress local, @Nullable InetSocketAddress remote)
      throws IOException {
    DatagramChannel channel = DatagramChannel.open(Address.familyOf(local));
    try {
      channel.bind(local);
      (remote == null ? channel : channel.connect(remote)).configureBlocking(false);
      return new DatagramWire(channel, remote == null ? local : remote);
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
