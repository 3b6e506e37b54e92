package io.typedmodbus.ports;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.support.Program;
import io.typedmodbus.support.PtyPair;
import io.typedmodbus.support.Scope;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the library asks of the system and of jSerialComm, seen from outside a JVM. */
class PortsTest {
  @RegisterExtension final Scope scope = new Scope();
  @TempDir Path work;

  private String port() throws Exception {
    return scope.own(new PtyPair()).near;
  }

  @ParameterizedTest
  @ValueSource(strings = {"hook", "hook after listing", "library's hook"})
  void aShutdownHookCanStillWrite(String program) throws Exception {
    PtyPair line = scope.own(new PtyPair());
    RegisterBank bank = new RegisterBank().set(Table.HOLDING_REGISTERS, 0, 100);
    scope.own(
        ModbusSlave.serial(line.far, PtyPair.SETTINGS)
            .unit(1, bank)
            .afterRequest((request, verdict) -> Scope.injectPause(100))
            .start());

    assertThat(Program.run(Program.java(List.of(), PortUser.class, program, line.near)))
        .doesNotContain("Exception");

    assertThat(bank.get(Table.HOLDING_REGISTERS, 0, 1)).containsExactly(0);
  }

  @Test
  void onlyItsUserCanWriteTheNativeLibrary() throws Exception {
    String output =
        Program.run(
            Program.java(
                List.of("-Djava.io.tmpdir=" + work, "-Duser.home=" + work),
                PortUser.class,
                "library",
                port()));

    assertThat(output.lines().filter(line -> line.contains(work.toString())))
        .hasSizeGreaterThan(1)
        .allMatch(line -> line.startsWith("rwx------"));
    assertThat(work).isEmptyDirectory();
  }

  @Test
  void aFolderThatTheUserChoseIsKept() throws Exception {
    List<String> options =
        List.of(
            "-Djava.io.tmpdir=" + work, "-Duser.home=" + work, "-Dfazecast.jSerialComm.appid=mine");

    assertThat(Program.run(Program.java(options, PortUser.class, "library", port())))
        .contains(work + "/jSerialComm/mine/");
  }

  @Test
  void portsAreNotListedWhileOneOpens() throws Exception {
    assertThat(PortSpy.watch(work, PortUser.class, "open and list", port()))
        .contains("listing", "opening\nopened\n");
  }

  @Test
  void rs485DelaysRoundUpAnEchoIsReceivedAndAnUnfitPortIsNamed() throws Exception {
    // 0x13: enabled, RTS high while sending, and receiving meanwhile.
    assertThat(PortSpy.watch(work, PortUser.class, "rs485", port()))
        .contains(
            "rs485 flags 0x13 before 1 after 2", "is unlikely to be in RS-485", "no built-in UART");
  }

  @Test
  void aUdpHostIsLookedUpAgainAfterATimeOut() throws Exception {
    ModbusSlave moved =
        scope.own(
            ModbusSlave.udp("127.0.0.2", 0)
                .unit(1, new RegisterBank().add(Table.HOLDING_REGISTERS, 0, 1))
                .start());
    // Bound and silent, since a closed port would be reported, and the socket reopened anyway.
    scope.own(new DatagramSocket(moved.port(), InetAddress.getLoopbackAddress()));
    Path hosts = Files.writeString(work.resolve("hosts"), "127.0.0.1 device.test\n");
    Program master =
        scope.own(
            new Program(
                Program.java(
                    List.of("-Djdk.net.hosts.file=" + hosts, "-Dsun.net.inetaddr.ttl=0"),
                    PortUser.class,
                    "udp",
                    "" + moved.port())));
    master.awaitLine("resolved");

    Files.writeString(hosts, "127.0.0.2 device.test\n");

    assertThat(master.awaitLine("answered")).isEqualTo("answered");
  }
}
