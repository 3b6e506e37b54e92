package io.typedmodbus.host;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.support.Authority;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.Program;
import io.typedmodbus.support.Scope;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A slave whose process is paused, or runs short of descriptors, threads or memory. */
@EnabledOnOs(OS.LINUX)
// An interrupt does not end the wait for a line from the slave.
@Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ShortOfResourcesTest {
  private static final String TCP = "tcp://127.0.0.1:0";
  private static final String READ = Hex.mbap(1, "01 03 0000 0001");
  private static final String REPLY = Hex.mbap(1, "01 03 02 0000");

  @RegisterExtension final Scope scope = new Scope();
  private Program slave;
  private int port;

  /** Starts the slave after a line of the shell. */
  private void start(String shell, String link, String... options) throws IOException {
    List<String> command = new ArrayList<>(List.of("bash", "-c", shell + "; exec \"$@\"", "bash"));
    List<String> all =
        new ArrayList<>(
            List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:+ExitOnOutOfMemoryError"));
    all.addAll(List.of(options));
    command.addAll(List.of(Program.java(all, HostedSlave.class, link)));
    slave = scope.own(new Program(command.toArray(String[]::new)));
    port = Integer.parseInt(slave.awaitLine("port ").substring("port ".length()));
  }

  private String order(String command) throws IOException {
    return slave.tell(command).awaitLine("done " + command);
  }

  private Socket socket() throws IOException {
    return scope.own(new Socket(InetAddress.getLoopbackAddress(), port));
  }

  private Peer connect() throws IOException {
    return Peer.of(socket());
  }

  private static String write(int count, int value) {
    return Hex.mbap(
        value,
        "01 10 0000 %04X %02X".formatted(count, 2 * count) + "%04X".formatted(value).repeat(count));
  }

  @Test
  void itOutlastsALackOfDescriptors() throws Exception {
    start("ulimit -n 128", TCP);
    List<Socket> clients = new ArrayList<>();
    while (clients.size() < 150) {
      clients.add(socket());
    }
    slave.awaitLine("Cannot accept");
    for (Socket client : clients) {
      client.close();
    }
    connect().send(READ).expect(REPLY);
  }

  @Test
  void manySlavesShareOneReserveOfDescriptors() throws Exception {
    start("ulimit -n 160", TCP);
    order("more slaves");
    connect().send(READ).expect(REPLY);
  }

  @Test
  void itOutlastsALackOfThreads() throws Exception {
    start(
        "ulimit -v 4000000; export MALLOC_ARENA_MAX=1",
        TCP,
        "-Xmx64m",
        "-Xss128m",
        "-XX:CompressedClassSpaceSize=32m",
        "-XX:-ExitOnOutOfMemoryError");
    Peer master = connect();
    // A handler that has proved quick runs on the loop.
    for (int i = 0; i < 2000; i++) {
      master.send(READ).expect(REPLY);
    }
    order("slow");
    slave.tell("take all threads").awaitLine("no thread left");
    master.send(READ).expect(REPLY);
    order("free them");
    master.send(READ).expect(REPLY);
    connect().send(READ).expect(REPLY);
  }

  @Test
  void itDropsTheWritesOfAMasterThatLeftWhileItWasStopped() throws Exception {
    start("true", TCP);
    Peer first = connect().send(READ).expect(REPLY);
    slave.signal("STOP");
    Peer second;
    try {
      first.send(
          IntStream.rangeClosed(1, 12)
              .mapToObj(value -> write(100, value))
              .collect(Collectors.joining()));
      first.close();
      second = connect().send(write(100, 99));
      Scope.injectPause(600);
    } finally {
      slave.signal("CONT");
    }
    second.expect(Hex.mbap(99, "01 10 0000 0064"));
    assertThat(order("written")).endsWith(" [99]");
  }

  @Test
  void itPushesBackOnClientsThatPipelineToABlockedHandler() throws Exception {
    start("true", TCP, "-Xmx64m");
    order("block");
    byte[] writes = Hex.bytes(write(100, 1).repeat(1000));
    for (int i = 0; i < 300; i++) {
      SocketChannel client =
          scope.own(
              SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port)));
      client.setOption(StandardSocketOptions.SO_SNDBUF, writes.length).configureBlocking(false);
      assertThat(client.write(ByteBuffer.wrap(writes))).isGreaterThan(writes.length / 4);
    }
    Peer reader = connect();
    for (int i = 0; i < 300; i++) {
      reader.send(READ).expect(REPLY);
    }
  }

  @Test
  void stalledHandshakesHoldNoThreadAndGiveWayToARealMaster(@TempDir Path folder) throws Exception {
    Authority authority = new Authority();
    Path keys = authority.save(Scope.LOOPBACK, folder.resolve("keys.p12"), "secret");
    start(
        "true",
        "tls://127.0.0.1:0?requireClientCertificate=false&handshakeTimeout=5min",
        "-Xmx64m",
        "-Djava.util.logging.config.file=/dev/null",
        "-Djavax.net.ssl.keyStore=" + keys,
        "-Djavax.net.ssl.keyStorePassword=secret");
    for (int i = 0; i < 1500; i++) {
      socket().getOutputStream().write(0x16);
    }
    ModbusMaster master =
        scope.own(
            ModbusMaster.tcp(Scope.LOOPBACK, port).tls(authority.context(null)).openInBackground());
    assertThat(master.awaitConnected(Scope.PATIENT).unit(1).readHoldingRegisters(0, 1))
        .containsExactly(0);
    String threads = slave.tell("threads").awaitLine("threads ");
    assertThat(Integer.parseInt(threads.substring("threads ".length()))).isLessThan(100);
  }
}
