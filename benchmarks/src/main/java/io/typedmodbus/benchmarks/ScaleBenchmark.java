package io.typedmodbus.benchmarks;

import io.typedmodbus.device.DeviceProxy;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.poll.Poller;
import io.typedmodbus.poll.Quality;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Thousands of devices and of connections, each side in a 256 MB heap. */
final class ScaleBenchmark {
  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);
  private static final int WARM_UP_SECONDS = 15;
  private static final int SECONDS = 20;
  private static final int DEAD_UNIT = 2;

  private static final byte[] REPLY =
      HexFormat.of()
          .parseHex(
              "000000000017010314"
                  + "08FD"
                  + "CAFEFFF3"
                  + "4247999A"
                  + "453B8123"
                  + "0384"
                  + "0001"
                  + "0031");

  private ScaleBenchmark() {}

  static void run() throws Exception {
    System.out.println(
        "| | result | most threads | live heap | most resident |\n|" + " --- |".repeat(5));
    for (int devices : new int[] {2000, 10_000}) {
      try (ServerSocketChannel server =
              ServerSocketChannel.open()
                  .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 4096);
          Child poller = new Child(ScaleBenchmark.class)) {
        Future<?> simulation = Child.start(() -> simulateDevices(server));
        System.out.println(
            "| polling "
                + devices
                + " devices | "
                + poller.ask(server.socket().getLocalPort() + " " + devices)
                + " | "
                + poller.ask("footprint")
                + " |");
        simulation.cancel(true);
      }
    }
    for (int connections : new int[] {500, 5000}) {
      try (Child slave = new Child(SlaveProcess.class, "ours")) {
        holdConnections(slave, connections);
      }
    }
  }

  /** Answers every connection as a device of its own, unless it asks for the dead unit. */
  private static boolean simulateDevices(ServerSocketChannel server) throws IOException {
    try (Selector selector = Selector.open()) {
      server.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT);
      while (!Thread.currentThread().isInterrupted()) {
        selector.select(key -> simulateDevice(server, key));
      }
      for (SelectionKey key : selector.keys()) {
        key.channel().close();
      }
    }
    return true;
  }

  private static void simulateDevice(ServerSocketChannel server, SelectionKey key) {
    try {
      if (!(key.channel() instanceof SocketChannel channel)) {
        server.accept().configureBlocking(false).register(key.selector(), SelectionKey.OP_READ);
        return;
      }
      ByteBuffer request = ByteBuffer.allocate(BareSocket.REQUEST_BYTES);
      if (channel.read(request) < request.capacity()) {
        channel.close();
      } else if (request.get(6) != DEAD_UNIT) {
        channel.write(ByteBuffer.wrap(REPLY.clone()).putShort(0, request.getShort(0)));
      }
    } catch (IOException ended) {
      key.cancel();
    }
  }

  /** The polling process. */
  public static void main(String[] args) throws Exception {
    // The warnings about silent devices are still written, but not into the tables.
    System.setErr(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
    Child.obey(words -> poll(Integer.parseInt(words[0]), Integer.parseInt(words[1])));
  }

  /** The polls are started in one plain loop. Lateness runs from due to the listener. */
  private static String poll(int port, int devices) throws Exception {
    List<DeviceProxy<?>> proxies = new ArrayList<>();
    for (int i = 0; i < devices; i++) {
      proxies.add(
          Model.METER.proxy(
              10,
              ModbusMaster.tcp(Child.LOOPBACK, port).open().unit(i % 10 == 0 ? DEAD_UNIT : 1),
              0));
    }
    Queue<Long> lateness = new ConcurrentLinkedQueue<>();
    Poller poller = new Poller();
    Instant from = Instant.now().plusSeconds(WARM_UP_SECONDS);
    for (DeviceProxy<?> proxy : proxies) {
      poller
          .poll(proxy, Duration.ofSeconds(1))
          .onSnapshot(
              snapshot -> {
                long since = Duration.between(from, snapshot.due()).toNanos();
                if (snapshot.quality() == Quality.GOOD && since >= 0 && since < SECONDS * SECOND) {
                  lateness.add(Duration.between(snapshot.due(), Instant.now()).toNanos());
                }
              })
          .start();
    }
    TimeUnit.SECONDS.sleep(WARM_UP_SECONDS + SECONDS + 1);
    // Against all that were due, so that a skipped or failed poll counts as late.
    double onTime =
        (double) lateness.stream().filter(late -> late <= SECOND / 10).count()
            / (0.9 * devices * SECONDS);
    long percentile =
        lateness.stream().sorted().skip(lateness.size() * 99L / 100).findFirst().orElseThrow();
    return String.format(
        Locale.ROOT,
        "%.2f%% within 100 ms; 99%% within %d ms",
        100 * onTime,
        percentile / 1_000_000);
  }

  private static void holdConnections(Child slave, int connections) throws IOException {
    int port = Integer.parseInt(slave.ask("METER"));
    List<BareSocket> sockets = new ArrayList<>();
    while (sockets.size() < connections) {
      sockets.add(new BareSocket(port, 10));
    }
    long answered = 0;
    for (int round = 0; round < SECONDS; round++) {
      for (BareSocket socket : sockets) {
        socket.send();
      }
      for (BareSocket socket : sockets) {
        socket.receive();
        answered++;
      }
      LockSupport.parkNanos(SECOND / 4);
    }
    System.out.println(
        "| serving "
            + connections
            + " connections | "
            + answered
            + " of "
            + connections * SECONDS
            + " answered | "
            + slave.ask("footprint")
            + " |");
    for (BareSocket socket : sockets) {
      socket.close();
    }
  }
}
