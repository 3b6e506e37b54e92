package io.typedmodbus.link.wire;

import io.typedmodbus.schedule.Log;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Accepts the connections of a device that dials in, and hands them over in their order. */
public final class DialIn implements AutoCloseable {
  private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final ServerSocketChannel server;
  private final Address address;
  private final BlockingQueue<SocketChannel> waiting = new ArrayBlockingQueue<>(16);
  private volatile @Nullable Thread acceptor;

  private DialIn(ServerSocketChannel server, String host) {
    this.server = server;
    this.address = new Address(host, server.socket().getLocalPort());
  }

  public static DialIn bind(Address address) throws IOException {
    InetSocketAddress local = address.resolve();
    ServerSocketChannel server = ServerSocketChannel.open(Address.familyOf(local));
    try {
      return new DialIn(server.bind(local), address.host());
    } catch (IOException | RuntimeException e) {
      server.close();
      throw e;
    }
  }

  public int port() {
    return address.port();
  }

  /** Returns the route, which can be opened once for each connection that has been announced. */
  public Route route() {
    return Route.tcp(address).openedBy(deadline -> next());
  }

  private Wire next() throws IOException {
    SocketChannel channel = waiting.poll();
    if (channel == null) {
      throw new IOException("no device has dialled in");
    }
    try {
      return SocketWire.accepted(channel);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /** Begins to accept, on a thread of its own since it lasts as long as the master. */
  public void start(Runnable announce) {
    Thread thread = new Thread(() -> accept(announce), "modbus dial-in " + address);
    thread.setDaemon(true);
    acceptor = thread;
    thread.start();
  }

  private void accept(Runnable announce) {
    while (server.isOpen()) {
      SocketChannel channel = null;
      try {
        channel = server.accept();
        waiting.put(channel);
        announce.run();
      } catch (IOException | InterruptedException | RuntimeException | Error e) {
        Wire.discard(channel);
        Log.debug("Accepting on " + address + " failed: " + e);
        // It may be out of descriptors.
        LockSupport.parkNanos(server.isOpen() ? RETRY_NANOS : 0);
      }
    }

    for (SocketChannel channel = waiting.poll(); channel != null; channel = waiting.poll()) {
      Wire.discard(channel);
    }
  }

  @Override
  public void close() {
    Wire.discard(server);
    Thread thread = acceptor;
    if (thread != null) {
      thread.interrupt();
      try {
        // The port is free only once that thread has left its accept.
        thread.join(TimeUnit.NANOSECONDS.toMillis(10 * RETRY_NANOS));
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
