package io.typedmodbus.ports;

import static org.assertj.core.api.Assertions.catchThrowable;

import com.fazecast.jSerialComm.SerialPort;
import io.typedmodbus.link.Rs485;
import io.typedmodbus.link.SerialSettings;
import io.typedmodbus.master.ConnectionState;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.support.PtyPair;
import io.typedmodbus.support.Scope;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.stream.IntStream;

/** Programs that need a JVM of their own. The arguments are the program and a port or host. */
final class PortUser {
  private PortUser() {}

  public static void main(String[] args) throws Exception {
    MasterBuilder serial = ModbusMaster.serial(args[1], PtyPair.SETTINGS).timeout(Scope.PATIENT);
    switch (args[0]) {
      case "hook" -> writeOnShutdown(serial.open());
      case "hook after listing" -> {
        System.out.println(SerialPort.getCommPorts().length + " ports");
        writeOnShutdown(serial.open());
      }
      case "library's hook" -> {
        ModbusMaster master = serial.open();
        SerialPort.addShutdownHook(new Thread(() -> master.unit(1).writeSingleRegister(0, 0)));
      }
      case "library" -> {
        serial.open().close();
        Path library =
            Files.readAllLines(Path.of("/proc/self/maps")).stream()
                .filter(line -> line.endsWith("libjSerialComm.so"))
                .map(line -> Path.of(line.substring(line.indexOf('/'))))
                .findFirst()
                .orElseThrow();
        for (Path path = library;
            !path.equals(Path.of(System.getProperty("java.io.tmpdir")));
            path = path.getParent()) {
          System.out.println(
              PosixFilePermissions.toString(Files.getPosixFilePermissions(path)) + " " + path);
        }
      }
      case "open and list" -> {
        ModbusMaster master = serial.openInBackground();
        while (master.state() != ConnectionState.CONNECTED) {
          ModbusMaster.serial(args[1] + "-missing", "9600").openInBackground().close();
          Scope.injectPause(20);
        }
      }
      case "rs485" -> {
        Rs485 mode =
            Rs485.rtsHighWhileSending().withDelays(Duration.ofNanos(200_000), Duration.ofMillis(2));
        ModbusMaster.serial(args[1], SerialSettings.parse(PtyPair.SETTINGS).withRs485(mode))
            .echo()
            .open()
            .close();
      }
      case "udp" -> {
        ModbusUnit unit =
            ModbusMaster.udp("device.test", Integer.parseInt(args[1]))
                .timeout(Duration.ofMillis(200))
                .open()
                .unit(1);
        System.out.println("resolved");
        Scope.await(
            "an answer", () -> catchThrowable(() -> unit.readHoldingRegisters(0, 1)) == null);
        System.out.println("answered");
      }
      default -> throw new IllegalArgumentException(args[0]);
    }
  }

  private static void writeOnShutdown(ModbusMaster master) {
    // Makes sure of the bad timing: jSerialComm would close the port in the middle of a write.
    SerialPort.addShutdownHook(new Thread(() -> Scope.injectPause(250)));
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  IntStream.of(3, 2, 1, 0)
                      .forEach(value -> master.unit(1).writeSingleRegister(0, value));
                  master.close();
                }));
  }
}
