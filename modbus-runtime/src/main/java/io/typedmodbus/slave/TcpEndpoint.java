package io.typedmodbus.slave;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.internal.Log;
import io.typedmodbus.internal.Threads;
import io.typedmodbus.link.internal.Address;
import io.typedmodbus.link.internal.Wire;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Accepts TCP connections, and watches them on one selector, so that thousands cost no thread.
 * Those that have proved quick are served on the selector's thread. Any other gets a pooled thread
 * while it has work, so a slow handler or peer holds up nobody else.
 */
final class TcpEndpoint implements Endpoint {
  private static final long SWEEP_GRAIN_NANOS = TimeUnit.MILLISECONDS.toNanos(10);
  private static final long ACCEPT_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final long WARNING_PAUSE_NANOS = TimeUnit.MINUTES.toNanos(1);
  private static final long LONG_WAIT_NANOS = TimeUnit.HOURS.toNanos(1);

  final Service service;
  final SlaveLimits limits;
  final AtomicInteger lingering = new AtomicInteger();
  final AtomicInteger blocked = new AtomicInteger();

  private final ServerSocketChannel server;
  private final Selector selector;
  private final SelectionKey acceptKey;
  private final Threads threads;
  private final Set<Client> clients = ConcurrentHashMap.newKeySet();
  private final Queue<Client> toPark = new ConcurrentLinkedQueue<>();
  private final Queue<Client> ready = new ArrayDeque<>();
  private final Watchdog watchdog;
  private final CountDownLatch ended = new CountDownLatch(1);
  private volatile @Nullable Thread acceptor;
  private volatile boolean closed;
  private long nextSweep = System.nanoTime();
  private long lastWarning = System.nanoTime() - WARNING_PAUSE_NANOS;

  private TcpEndpoint(
      ServerSocketChannel server, Selector selector, Service service, SlaveLimits limits)
      throws IOException {
    this.server = server;
    this.selector = selector;
    this.service = service;
    this.limits = limits;
    this.acceptKey = server.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
    this.threads = Threads.lease();
    this.watchdog = new Watchdog(threads, this::startAcceptor);
    startAcceptor(null);
  }

  static TcpEndpoint bind(Address address, Service service, SlaveLimits limits) throws IOException {
    InetSocketAddress local = address.resolve();
    ServerSocketChannel server = ServerSocketChannel.open(Address.familyOf(local));
    Selector selector = null;
    try {
      selector = Selector.open();
      return new TcpEndpoint(server.bind(local, 4096), selector, service, limits);
    } catch (IOException e) {
      Wire.discard(selector);
      server.close();
      throw e;
    }
  }

  private void startAcceptor(@Nullable Client leftBehind) {
    acceptor = Threads.start("slave " + port(), false, () -> run(leftBehind));
  }

  private void run(@Nullable Client leftBehind) {
    if (leftBehind != null) {
      unwatch(leftBehind);
    }
    Consumer<SelectionKey> onReady = this::onReady;
    while (!closed) {
      try {
        for (Client client = ready.poll(); client != null; client = ready.poll()) {
          if (!serve(client)) {
            return;
          }
        }
        for (int waiting = toPark.size(); waiting > 0; waiting--) {
          watch(toPark.remove());
        }
        if (System.nanoTime() - nextSweep >= 0) {
          sweep();
        }
        if (blocked.get() > 0) {
          sweepBy(
              System.nanoTime()
                  + Math.max(
                      SWEEP_GRAIN_NANOS,
                      Math.min(limits.frameTimeout(), limits.idleTimeout()) / 4));
        }
        selector.select(
            onReady, Math.max(1, TimeUnit.NANOSECONDS.toMillis(nextSweep - System.nanoTime()) + 1));
      } catch (IOException | RuntimeException e) {
        warn("The slave on port " + port() + " carries on after " + e);
      }
    }
    Wire.discard(server);
    clients.forEach(Client::close);
    Wire.discard(selector);
    ended.countDown();
  }

  /** Returns false if this thread was held up and has been replaced. */
  private boolean serve(Client client) {
    if (!client.suitsSelectorThread()) {
      wake(client);
      return true;
    }
    watchdog.enter(client);
    boolean open = client.attend(false);
    boolean inCharge = watchdog.leave(client);
    if (open && inCharge) {
      sweepBy(client.dueAt);
    } else if (open) {
      park(client);
    }
    return inCharge;
  }

  private void onReady(SelectionKey key) {
    if (key.attachment() instanceof Client client) {
      ready.add(client);
      return;
    }
    try {
      SocketChannel channel = server.accept();
      if (channel != null) {
        admit(channel);
      }
    } catch (IOException e) {
      // Out of descriptors, most likely; without a pause this would spin.
      warn("Cannot accept a connection on port " + port() + ": " + Wire.reason(e));
      acceptKey.interestOps(0);
      sweepBy(System.nanoTime() + ACCEPT_PAUSE_NANOS);
    }
  }

  private void admit(SocketChannel channel) {
    try {
      if (clients.size() >= limits.maxConnections() && !evictOne()) {
        warn(
            "Refused "
                + Address.describe(channel.getRemoteAddress())
                + ": "
                + clients.size()
                + " connections are open; raise maxConnections to allow more");
        channel.close();
        return;
      }
      Client client = new Client(this, channel);
      clients.add(client);
      watch(client);
    } catch (IOException goneAlready) {
      Wire.discard(channel);
    }
  }

  /** Makes room by closing the longest silent connection, whose master may have vanished. */
  private boolean evictOne() {
    long now = System.nanoTime();
    Optional<Client> victim =
        clients.stream()
            .filter(
                client ->
                    (client.parked || client.blocking)
                        && client.idleNanos(now) >= limits.evictAfter())
            .max(Comparator.comparingLong(client -> client.idleNanos(now)));
    victim.ifPresent(Client::close);
    return victim.isPresent();
  }

  private void watch(Client client) {
    client.parked = client.listen(selector, SelectionKey.OP_READ);
    if (client.parked) {
      sweepBy(client.dueAt);
    } else {
      park(client);
    }
  }

  private void unwatch(Client client) {
    client.parked = false;
    client.listen(selector, 0);
  }

  private void wake(Client client) {
    unwatch(client);
    try {
      threads.execute(client);
    } catch (OutOfMemoryError noThread) {
      warn("Closed a connection for want of a thread: " + noThread);
      client.close();
    }
  }

  private void sweepBy(long time) {
    nextSweep = time - nextSweep < 0 ? time : nextSweep;
  }

  private void sweep() {
    long now = System.nanoTime();
    nextSweep = now + LONG_WAIT_NANOS;
    acceptKey.interestOps(SelectionKey.OP_ACCEPT);
    for (Client client : clients) {
      if (client.blocking) {
        client.enforceDeadlines(now);
      } else if (client.parked && client.dueAt - now <= 0) {
        wake(client);
      } else if (client.parked) {
        sweepBy(now + Math.max(client.dueAt - now, SWEEP_GRAIN_NANOS));
      }
    }
  }

  private void warn(String message) {
    if (System.nanoTime() - lastWarning >= WARNING_PAUSE_NANOS) {
      lastWarning = System.nanoTime();
      Log.warn(message);
    }
  }

  void park(Client client) {
    toPark.add(client);
    selector.wakeup();
  }

  void beginWatchingOver() {
    selector.wakeup();
  }

  void forget(Client client) {
    clients.remove(client);
    // A registered channel keeps its descriptor until the selector next runs.
    selector.wakeup();
  }

  @Override
  public int port() {
    return server.socket().getLocalPort();
  }

  @Override
  public int connections() {
    return clients.size();
  }

  @Override
  public void close() {
    closed = true;
    selector.wakeup();
    try {
      if (ended.await(1, TimeUnit.SECONDS)) {
        Threads.join(requireNonNull(acceptor));
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    threads.close();
  }
}
