package io.typedmodbus.sample.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.support.Program;
import io.typedmodbus.support.PtyPair;
import io.typedmodbus.support.Scope;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DemoTest {
  @RegisterExtension final Scope scope = new Scope();
  private final List<String> requests = new CopyOnWriteArrayList<>();

  private static String run(int status, String commandLine) {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    PrintStream out = new PrintStream(output, true, StandardCharsets.UTF_8);
    int actual =
        Demo.run(commandLine.isEmpty() ? new String[0] : commandLine.split(" ", -1), out, out);
    assertThat(actual).as(output.toString(StandardCharsets.UTF_8)).isEqualTo(status);
    return output.toString(StandardCharsets.UTF_8);
  }

  @Test
  void theTourEndsByItselfWithATable() {
    assertThat(run(0, ""))
        .containsPattern("relay +false +false +true +true")
        .containsPattern("voltage +230.4 +230.8 .* V");
    assertThat(run(0, "--help")).contains("probe", "--serial");
  }

  @Test
  void readsThroughItsGatewayWhatItServesOnASerialPort() throws Exception {
    PtyPair line = scope.own(new PtyPair());
    int port = Scope.freePort();
    Future<?> server =
        scope.fork(() -> run(1, "serve --settings 115200,8,N,1 --unit 5 --serial " + line.far));
    Future<?> gateway =
        scope.fork(
            () ->
                run(
                    1,
                    "gateway --settings 115200-8n1 --units 4,5 --listen 127.0.0.1:"
                        + port
                        + " --serial "
                        + line.near));
    ModbusUnit unit =
        scope
            .own(ModbusMaster.tcp(Scope.LOOPBACK, port).openInBackground())
            .awaitConnected(Scope.PATIENT)
            .unit(5);
    Scope.await(
        "the served meter", () -> new MeterProxy(unit).read(MeterPoints.RELAY).isComplete());
    assertThat(run(0, "read --unit 5 --tcp 127.0.0.1:" + port))
        .containsPattern("currentLimit +16.0 +A");
    assertThat(List.of(server, gateway)).noneMatch(Future::isDone);
  }

  @Test
  void theProbeOnlyReadsAndOffersTheAnnotation() {
    ModbusUnit unit =
        scope.unit(requests, new RegisterBank().set(Table.INPUT_REGISTERS, 16, 0x8000, 0x4367));
    String output = run(0, "probe --table input --address 0x10 --tcp " + unit.master());
    assertThat(output.substring(0, output.indexOf("Less likely")))
        .containsPattern(
            "231.5 +"
                + Pattern.quote(
                    "@InputRegister(addr = 16, type = FLOAT32, order = WORD_SWAPPED) float"
                        + " value;"));
    assertThat(requests).containsExactly("0400100004", "0400100002");
  }

  @ParameterizedTest
  @CsvSource({
    "raed, is no mode",
    "read --unit 256, must be 0 to 255",
    "serve --prot 1, --prot does not belong",
    "probe, --address needs a value",
    "read --serial x --settings fast, 9600 8E1",
    "read --tcp a:b:c, 127.0.0.1:502"
  })
  void aWrongCommandLineSaysWhy(String commandLine, String words) {
    assertThat(run(2, commandLine)).contains(words);
  }

  @Test
  void saysThatAPortIsNotPermitted() throws Exception {
    PtyPair line = scope.own(new PtyPair());
    Path device = Path.of(line.near).toRealPath();
    Files.setPosixFilePermissions(device, Set.of());
    List<String> command = new ArrayList<>();
    if (Files.isWritable(device)) {
      // The superuser passes any permission, unless it gives that power up.
      Program.require("setpriv", "setpriv", "--version");
      command.addAll(List.of("setpriv", "--bounding-set=-dac_override,-dac_read_search"));
    }
    command.addAll(List.of(Program.java(List.of(), Demo.class, "read", "--serial", line.near)));
    assertThat(scope.own(new Program(command.toArray(String[]::new))).awaitLine("error:"))
        .contains("not permitted", "dialout");
  }
}
