package io.typedmodbus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.support.BusDevice;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.Program;
import io.typedmodbus.support.Scope;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands that read, write and serve values. */
class ValueCommandsTest {
  private static final String MODEL =
      """
      import static io.typedmodbus.annotation.DataType.*;
      import io.typedmodbus.annotation.*;
      import java.util.List;

      public record Drive(
          @HoldingRegister(addr = 0, unit = "V") float volts,
          @HoldingRegister(addr = 2, type = INT16, scaleFactor = "factor", max = 50) double amps,
          @HoldingRegister(addr = 3, type = INT16) int factor,
          @HoldingRegister(addr = 4, type = UINT16, absent = 0xFFFF) Integer spare,
          @HoldingRegister(addr = 5, length = 3, charset = "ISO-8859-1") String label,
          @HoldingRegister(addr = 8) Mode mode,
          @HoldingRegister(addr = 9, type = UINT16, access = Access.WRITE_ONLY) int command,
          @InputRegister(addr = 0, type = UINT16, offset = 10) int count,
          @InputRegister(addr = 1, type = UINT16) int phases,
          @Block(offset = 2, count = 3, stride = 1, countFrom = "phases") List<Phase> phase) {
        enum Mode { @Code(1) HAND, @Code(2) AUTO }

        @ModbusBlock
        record Phase(@InputRegister(addr = 0) Mode mode) {}
      }
      """;

  @RegisterExtension final Scope scope = new Scope();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final RegisterBank bank =
      new RegisterBank()
          .set(
              Table.HOLDING_REGISTERS,
              0,
              Hex.words("4366 199A 000F FFFF FFFF 3D31 1B9B 2C00 0002 0000"))
          .set(Table.INPUT_REGISTERS, 0, 0, 1, 1);
  private String model;
  private String device;

  @BeforeEach
  void setUp(@TempDir Path folder) throws IOException {
    model = " --model " + Files.writeString(folder.resolve("Drive.java"), MODEL);
    device = "tcp://" + scope.unit(requests, bank).master();
  }

  @Test
  void readsInEachFormatAndKeepsTextText() {
    assertThat(Run.of("read " + device + model).ends(0).out())
        .containsPattern("volts +230.1 +V")
        .containsPattern("spare +no value")
        .contains("=1??,");
    assertThat(
            Run.of("read " + device + model + " --format json").ends(0).out().replaceAll("\\s", ""))
        .isEqualTo(
            "{\"volts\":230.1,\"amps\":1.5,\"factor\":-1,\"spare\":null,\"label\":\"=1\\u001b\\u009b,\",\"mode\":\"AUTO\",\"count\":10,\"phases\":1,\"phase[0].mode\":\"HAND\"}");
    assertThat(Run.of("read " + device + model + " label factor spare --format csv").ends(0).out())
        .isEqualTo("label,factor,spare\n\"'=1??,\",-1,\n");
    assertThat(requests).allMatch(pdu -> pdu.matches("0[34].*"));
  }

  @Test
  void readsRawRegisters() {
    assertThat(Run.of("read " + device + " --address 0 --type float32 --format csv").ends(0).out())
        .isEqualTo("0\n230.1\n");
    assertThat(
            Run.of(
                    "read "
                        + device
                        + " --address 0x2 --count 2 --type int16 --order byte-swapped --format csv")
                .ends(0)
                .out())
        .isEqualTo("2,3\n3840,-1\n");
    Run partly = Run.of("read " + device + " 1 77 --table input --format csv").ends(1);
    assertThat(partly.out()).isEqualTo("1\n1\n");
    assertThat(partly.err()).contains("exception 02");
  }

  @Test
  void writesOnlyAfterAllIsChecked() {
    assertThat(Run.of("write " + device + model + " mode=hand amps=51").ends(2).err())
        .contains("amps", "50");
    assertThat(Run.of("write " + device + model + " mode=hand amp=5").ends(2).err())
        .contains("did you mean amps?");
    assertThat(requests).isEmpty();
    assertThat(Run.of("write " + device + model + " amps=2.5 command=7 --format csv").ends(0).out())
        .isEqualTo("amps\n2.5\n");
    assertThat(requests)
        .filteredOn(pdu -> !pdu.startsWith("03"))
        .containsExactly("0600020019", "0600090007");
    Run.of("write " + device + " --address 2 --type int16 -5 6").ends(0);
    assertThat(bank.get(Table.HOLDING_REGISTERS, 2, 2)).containsExactly(0xFFFB, 6);
  }

  @Test
  void aBroadcastIsNotReadBack() throws Exception {
    BusDevice bus = new BusDevice(scope);
    bus.conduct = asked -> "";
    assertThat(Run.of("write " + bus.line.near + "?settings=115200,8N1 --unit 0 5=1").ends(0).err())
        .contains("broadcast");
    Scope.await("the broadcast", () -> bus.heard.size() == 1);
  }

  @Test
  void aDryRunShowsTheFramesAndWritesNothing() {
    assertThat(Run.of("write " + device + model + " amps=2.5 --dry-run").ends(0).out())
        .isEqualTo("00 01 00 00 00 06 01 06 00 02 00 19\n");
    assertThat(requests).containsExactly("0300030001");
    assertThat(Run.of("write rtu:/no/such/port --unit 17 1=3 --dry-run").ends(0).out())
        .isEqualTo("11 06 00 01 00 03 9A 9B\n");
  }

  @Test
  void servesEveryFieldAndShowsWrites() throws Exception {
    Run server =
        scope.own(
            Run.of(
                "serve tcp://127.0.0.1:0 --unit 3 amps=1.5 volts=230.1 factor=-1 phases=2"
                    + " phase[1].mode=auto"
                    + model));
    Peer master = scope.own(Peer.connectTo(URI.create(server.link()).getPort()));
    master
        .send(Hex.mbap(1, "03 03 0000 0009"))
        .expect(Hex.mbap(1, "03 03 12 4366 199A 000F FFFF FFFF 0000 0000 0000 0001"));
    master.send(Hex.mbap(2, "03 04 0000 0004")).expect(Hex.mbap(2, "03 04 08 0000 0002 0001 0002"));
    master.send(Hex.mbap(3, "03 06 0008 0002")).expect(Hex.mbap(3, "03 06 0008 0002"));
    server.shows("written: mode = AUTO");
  }

  @Test
  void mbpollReadsTheSimulatorThroughTheGateway() throws Exception {
    Program.require("mbpoll", "mbpoll", "-V");
    Run server =
        scope.own(Run.of("serve tcp://127.0.0.1:0 --table input --type float32 --address 6 230.5"));
    Run gateway = scope.own(Run.of("gateway tcp://127.0.0.1:0 --to " + server.link()));
    assertThat(
            Program.run(
                "mbpoll",
                "-1",
                "-B",
                "-t",
                "3:float",
                "-r",
                "7",
                "-p",
                String.valueOf(URI.create(gateway.link()).getPort()),
                Scope.LOOPBACK))
        .containsPattern("\\[7]:\\s+230.5");
  }

  @Test
  void aWatchLogsEachRoundAndOutlivesAnOutage() throws IOException {
    assertThat(Run.of("watch " + device + " 2 --rounds 2 --every 10ms").ends(0).out())
        .matches("time,2,error\n(\\d{4}-\\S+Z,15,\n){2}");
    int port = Scope.freePort();
    Run watch =
        scope
            .own(
                Run.of(
                    "watch tcp://127.0.0.1:"
                        + port
                        + "?timeout=200ms 2 --every 20ms --format json"))
            .shows("\"error\":");
    for (int value = 1; value <= 2; value++) {
      bank.set(Table.HOLDING_REGISTERS, 2, value);
      ModbusSlave slave = scope.own(ModbusSlave.tcp(Scope.LOOPBACK, port).unit(1, bank).start());
      watch.shows("Z\",\"2\":" + value + "}\n");
      slave.close();
      Scope.await("the outage", () -> watch.out().endsWith("\"}\n"));
    }
  }

  @Test
  void aWatchOnATerminalShowsQualityAndCourse() {
    ModbusSlave slave = scope.serve(builder -> builder.unit(1, bank));
    Run watch =
        scope.own(Run.onTerminal("watch " + slave + "?timeout=2s 2 --every 20ms")).shows("good");
    bank.set(Table.HOLDING_REGISTERS, 2, 99);
    watch.shows("\u2581\u2588");
    slave.close();
    watch.shows("stale").shows("failed");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2 | raed x                                  | did you mean read?
          2 | read                                    | LINK
          2 | read 127.0.0.1:1 --fromat json          | did you mean --format?
          2 | read 127.0.0.1:1 --unit 256             | 0 to 255
          2 | read 127.0.0.1:1?timeuot=1s             | did you mean timeout?
          2 | read 127.0.0.1:1 --type flaot32         | did you mean float32?
          2 | read 127.0.0.1:1 voltage                | give --model
          2 | read 127.0.0.1:1 --model None.java      | there is no file None.java
          2 | read 127.0.0.1:1 --model com.acme.None  | check the name and --classpath
          2 | read 127.0.0.1:1 --address 65535 --type int32 | past address 65535
          2 | write 127.0.0.1:1 0=1 --table input     | read-only
          2 | write 127.0.0.1:1 0=1 0=2               | given twice
          2 | watch 127.0.0.1:1 --every 5             | with its unit
          2 | import none.csv                         | there is no file none.csv
          2 | import - --class ../Up                  | takes a Java name
          1 | read rtu:/no/such/port                  | /no/such/port
          """)
  void aFailureHasItsCodeAndItsCause(int code, String line, String words) {
    assertThat(Run.of(line).ends(code).err()).startsWith("error: ").contains(words);
  }

  @Test
  void aModelThatDoesNotCompileSaysWhere(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(folder.resolve("Drive.java"), MODEL.replace("addr = 3,", "addr = 2,"));
    assertThat(Run.of("read " + device + " --model " + file).ends(2).err())
        .containsPattern("Drive.java:\\d+: .*Overlap");
  }

  @Test
  void eachCommandHasExamplesAndIsCompleted() {
    String script = Run.of("completion").ends(0).out();
    for (String command :
        List.of(
            "import", "read", "watch", "write", "serve", "scan", "probe", "sniff", "sunspec",
            "gateway")) {
      assertThat(Run.of(command + " --help").ends(0).out()).contains("\n  modbus " + command + " ");
      assertThat(script).contains("_picocli_modbus_" + command);
    }
  }

  @Test
  void aModelMayUseItsNeighboursAndNeedNot(@TempDir Path folder) throws IOException {
    String field = "class Own { @io.typedmodbus.annotation.InputRegister(addr = 1) %s value; }";
    Files.writeString(folder.resolve("State.java"), "enum State { OFF, ON }");
    Path file = Files.writeString(folder.resolve("Own.java"), field.formatted("State"));
    assertThat(Run.of("read " + device + " --model " + file).ends(0).out()).contains("ON");
    Files.writeString(folder.resolve("State.java"), "broken {");
    Files.writeString(file, field.formatted("boolean"));
    assertThat(Run.of("read " + device + " --model " + file).ends(0).out()).contains("true");
  }
}
