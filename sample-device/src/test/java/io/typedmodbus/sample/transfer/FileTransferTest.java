package io.typedmodbus.sample.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.InMemoryLink;
import io.typedmodbus.link.Link;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.SlaveHandler;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.PtyPair;
import io.typedmodbus.support.Scope;
import java.io.File;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileTransferTest {
  private static final String START = "01 50 00 01 00 0A 00 00 00 03 61 2E 62 69 6E 00 3C B6";
  private static final String DATA = "01 50 00 02 00 04 00 61 62 63 37 56";

  @RegisterExtension final Scope scope = new Scope();
  @TempDir Path root;

  private SlaveHandler receiver(String folder) throws IOException {
    return scope
        .own(new FileReceiver(root.resolve(folder), 1 << 20, (name, done, total) -> {}))
        .handler();
  }

  private Path randomFile(int size) throws IOException {
    byte[] content = new byte[size];
    new Random(size).nextBytes(content);
    return Files.write(root.resolve("firmware.bin"), content);
  }

  private static String start(int size, String name) {
    byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
    return "50 0001 %04X %08X %s 00".formatted(bytes.length + 5, size, Hex.of(bytes));
  }

  private List<String> allFiles() throws IOException {
    try (Stream<Path> files = Files.walk(root)) {
      return files
          .filter(Files::isRegularFile)
          .map(file -> root.relativize(file).toString().replace(File.separatorChar, '/'))
          .toList();
    }
  }

  @Test
  void theFramesOfAgileModbusInBothRoles() throws Exception {
    SlaveHandler receiver = receiver("in");
    scope
        .own(
            Peer.connectTo(
                scope.serve(slave -> slave.framing(Framing.RTU).unit(1, receiver)).port()))
        .send(START)
        .expect("01 50 00 01 01 C8 90")
        .send(DATA)
        .expect("01 50 00 02 01 C8 60");
    assertThat(root.resolve("in/a.bin")).hasContent("abc");

    ServerSocket server = scope.own(Peer.listen());
    ModbusUnit unit =
        scope
            .connect(
                server.getLocalPort(),
                master -> master.framing(Framing.RTU).vendorFunction(FileTransfer.FUNCTION))
            .unit(1);
    Future<?> sending = scope.fork(() -> send(unit, root.resolve("in/a.bin")));
    scope
        .own(Peer.of(server.accept()))
        .expect(START)
        .send("01 50 00 01 01 C8 90")
        .expect(DATA)
        .send("01 50 00 02 01 C8 60");
    assertThat(sending.get()).isEqualTo(List.of(3L));
  }

  private static List<Long> send(ModbusUnit unit, Path file) throws IOException {
    List<Long> progress = new ArrayList<>();
    FileSender.send(unit, file, (name, done, total) -> progress.add(done));
    return progress;
  }

  @Test
  void aMegabyteArrivesIdenticalOverASerialLine() throws Exception {
    PtyPair line = scope.own(new PtyPair());
    scope.own(ModbusSlave.serial(line.far, PtyPair.SETTINGS).unit(1, receiver("in")).start());
    ModbusMaster master =
        scope.own(
            ModbusMaster.serial(line.near, PtyPair.SETTINGS)
                .vendorFunction(FileTransfer.FUNCTION)
                .timeout(Scope.PATIENT)
                .open());
    Path file = randomFile(1 << 20);
    assertThat(send(master.unit(1), file)).hasSize(1025).endsWith(1L << 20, 1L << 20);
    assertThat(root.resolve("in/firmware.bin")).hasSameBinaryContentAs(file);
  }

  @Test
  void aBroadcastWithJunkBetweenItsFramesReachesThreeSlaves() throws Exception {
    List<Peer> bus = new ArrayList<>();
    for (int id = 1; id <= 3; id++) {
      PtyPair line = scope.own(new PtyPair());
      scope.own(
          ModbusSlave.serial(line.near, PtyPair.SETTINGS).unit(id, receiver("in" + id)).start());
      bus.add(scope.own(line.farPeer()));
    }
    Random random = new Random(4);
    Link noisy =
        new Link() {
          private final Link idle = new InMemoryLink().openMasterEnd();

          @Override
          public int read(byte[] buffer, int offset, int length) throws IOException {
            return idle.read(buffer, offset, length);
          }

          @Override
          public void write(byte[] buffer, int offset, int length) throws IOException {
            byte[] junk = new byte[100];
            random.nextBytes(junk);
            for (Peer tap : bus) {
              tap.send(Hex.of(Arrays.copyOfRange(buffer, offset, offset + length)) + Hex.of(junk));
            }
          }

          @Override
          public void close() throws IOException {
            idle.close();
          }
        };
    Path file = randomFile(300_000);
    send(
        scope
            .own(
                ModbusMaster.over("bus", () -> noisy)
                    .vendorFunction(FileTransfer.FUNCTION)
                    .pauseAfterBroadcast(Duration.ofMillis(5))
                    .timeout(Scope.PATIENT)
                    .open())
            .broadcast(),
        file);
    for (String folder : List.of("in1", "in2", "in3")) {
      Path copy = root.resolve(folder).resolve("firmware.bin");
      Scope.await(folder, () -> Files.exists(copy));
      assertThat(copy).hasSameBinaryContentAs(file);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "../../up.bin, in/up.bin",
    "/tmp/abs.bin, in/abs.bin",
    "..\\win.bin, in/win.bin",
    ".., ",
    "sub/, ",
    ".profile, ",
    "C:x, ",
    "NUL.txt, "
  })
  void noNameLeadsOutOfTheFolder(String name, String stored) throws Exception {
    SlaveHandler receiver = receiver("in");
    assertThat(Hex.ask(start(1, name), receiver)).endsWith(stored == null ? "00" : "01");
    Hex.ask("50 0002 0002 00 41", receiver);
    assertThat(allFiles()).isEqualTo(Stream.ofNullable(stored).toList());
  }

  @Test
  void aFileThatIsTooLargeTooLongOrTooShortLeavesTheOldOne() throws Exception {
    SlaveHandler receiver = receiver("in");
    Files.writeString(root.resolve("in/a"), "old");
    assertThat(Hex.ask(start((1 << 20) + 1, "a"), receiver)).isEqualTo("50000100");
    for (String wrongEnd : List.of("50 0002 0001 00", "50 0002 0003 01 4243")) {
      Hex.ask(start(2, "a"), receiver);
      assertThat(Hex.ask("50 0002 0002 01 41", receiver)).isEqualTo("50000201");
      assertThat(root.resolve("in/a")).hasContent("old");
      assertThat(Hex.ask(wrongEnd, receiver)).isEqualTo("50000200");
    }
    assertThat(allFiles()).containsExactly("in/a");
  }
}
