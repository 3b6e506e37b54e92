package io.typedmodbus.sample.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.typedmodbus.DeviceException;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.SlaveBuilder;
import io.typedmodbus.support.FullDevice;
import io.typedmodbus.support.Program;
import io.typedmodbus.support.PtyPair;
import io.typedmodbus.support.Scope;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PymodbusTest {
  // Debian's own interpreter, which is the one that sees its packages.
  private static final String PYTHON = "/usr/bin/python3";
  private static final String SCRIPT = "src/test/resources/pymodbus_peer.py";

  @RegisterExtension final Scope scope = new Scope();

  @BeforeAll
  static void needsPymodbus() throws InterruptedException {
    Program.require(
        "pymodbus 3.0",
        PYTHON,
        "-c",
        "import pymodbus.server.async_io as s; s.ModbusSingleRequestHandler");
  }

  @ParameterizedTest
  @CsvSource({"tcp,TCP", "tcp,RTU", "tcp,ASCII", "udp,TCP", "serial,RTU", "serial,ASCII"})
  void proxyReadsAndWritesItsServer(String link, Framing framing) throws Exception {
    PtyPair line = link.equals("serial") ? scope.own(new PtyPair()) : null;
    Program server =
        scope.own(
            new Program(
                PYTHON, SCRIPT, "server", link, framing.name(), line == null ? "0" : line.far));
    int port = Integer.parseInt(server.awaitLine("ready ").substring(6));
    MasterBuilder builder =
        line != null
            ? ModbusMaster.serial(line.near, PtyPair.SETTINGS)
            : link.equals("tcp")
                ? ModbusMaster.tcp(Scope.LOOPBACK, port)
                : ModbusMaster.udp(Scope.LOOPBACK, port);
    ModbusUnit unit = scope.own(builder.framing(framing).timeout(Scope.PATIENT).open()).unit(1);

    MeterChecks.readAndWrite(unit);

    assertThat(
            catchThrowableOfType(DeviceException.class, () -> unit.readHoldingRegisters(900, 1))
                .code())
        .isEqualTo(2);
    assertThat(unit.readExceptionStatus()).isZero();
    assertThat(unit.diagnostics(0, 0xA537)).containsExactly(0xA537);
    assertThat(unit.getCommEventCounter().status()).isZero();
    assertThat(unit.getCommEventLog().events()).isEmpty();
    assertThat(unit.reportServerId()).endsWith(0xFF);
    assertThat(unit.readDeviceIdentification(1).productCode()).isEqualTo("P-1");
  }

  @ParameterizedTest
  @CsvSource({"tcp,TCP", "tcp,RTU", "udp,TCP", "serial,RTU", "serial,ASCII"})
  void itsClientUsesOurSlave(String link, Framing framing) throws Exception {
    PtyPair line = link.equals("serial") ? scope.own(new PtyPair()) : null;
    SlaveBuilder builder =
        line != null
            ? ModbusSlave.serial(line.near, PtyPair.SETTINGS)
            : link.equals("tcp")
                ? ModbusSlave.tcp(Scope.LOOPBACK, 0)
                : ModbusSlave.udp(Scope.LOOPBACK, 0);
    FullDevice device = new FullDevice();
    ModbusSlave slave = scope.own(device.serve(builder).framing(framing).start());

    String output =
        Program.run(
            PYTHON,
            SCRIPT,
            "client",
            link,
            framing.name(),
            line == null ? "" + slave.port() : line.far);

    assertThat(output.lines())
        .contains(
            "01 1011001111010110101",
            "02 0011010111011011101011",
            "03 [555, 0, 100]",
            "04 [10]",
            "05 True",
            "06 18",
            "0F 3",
            "10 2",
            "16 37",
            "17 [23, 10, 258, 7]",
            "83 2");
    assertThat(device.bank.get(Table.COILS, 100, 3)).containsExactly(1, 0, 1);
    if (framing == Framing.TCP) {
      assertThat(output.lines())
          .contains(
              "07 109",
              "08 [42295]",
              "0B 12",
              "0C 15",
              "11 2a",
              "15 06af",
              "14 0dfe0020",
              "2B {0: b'Acme', 1: b'M-1', 2: b'2.11'}");
    }
  }
}
