package io.typedmodbus.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.UnixOperatingSystemMXBean;
import io.typedmodbus.LinkException;
import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.master.ConnectionState;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Scope;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Linux ignores callers while a listener's queue is full, just as a host that is off does. */
@EnabledOnOs(OS.LINUX)
class SwitchedOffHostsTest {
  @RegisterExtension final Scope scope = new Scope();
  private ServerSocket host;

  @BeforeEach
  void fillTheQueue() throws IOException {
    host = scope.own(new ServerSocket(0, 1, InetAddress.getLoopbackAddress()));
    for (int i = 0; i < 2; i++) {
      scope.own(new Socket(host.getInetAddress(), host.getLocalPort()));
    }
  }

  private ModbusMaster call() {
    return scope.own(
        ModbusMaster.tcp(Scope.LOOPBACK, host.getLocalPort())
            .timeout(Scope.PATIENT.multipliedBy(2))
            .openInBackground());
  }

  private static long descriptors() {
    return ((UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean())
        .getOpenFileDescriptorCount();
  }

  @Test
  void noThreadWaitsForThemAndClosingLeavesNothing() {
    long before = descriptors();
    List<ModbusMaster> masters = Stream.generate(this::call).limit(200).toList();
    Scope.await("all to be calling", () -> descriptors() >= before + 190);
    Scope.await(
        "their threads to be free",
        () ->
            Thread.getAllStackTraces().keySet().stream()
                    .filter(thread -> thread.getName().equals("typed-modbus-worker"))
                    .count()
                < 32);
    assertThat(masters).allMatch(master -> master.state() == ConnectionState.CONNECTING);
    masters.forEach(ModbusMaster::close);
    Scope.await("the sockets to be closed", () -> descriptors() < before + 10);
  }

  @Test
  void anAttemptEndsByItsDeadline() {
    assertThatThrownBy(
            ModbusMaster.tcp(Scope.LOOPBACK, host.getLocalPort()).timeout(Duration.ofMillis(200))
                ::open)
        .isInstanceOf(LinkException.class)
        .hasMessageContaining("connecting timed out");
  }

  @Test
  void aCallEndsByItsOwnDeadlineWhileTheAttemptGoesOn() {
    ModbusMaster master = call();
    assertThatThrownBy(() -> master.unit(1).withTimeout(Duration.ofMillis(200)).readCoils(0, 1))
        .isInstanceOf(ModbusTimeoutException.class);
    assertThat(master.state()).isEqualTo(ConnectionState.CONNECTING);
  }

  @Test
  void oneThatAnswersLateIsUsed() throws Exception {
    ModbusMaster master = call();
    Future<int[]> call = master.unit(1).sendAsync(Requests.readHoldingRegisters(0, 1));
    // Its first packet is ignored, and Linux sends the next after a second.
    Scope.injectPause(200);
    host.accept().close();
    host.accept().close();
    Socket device = scope.own(host.accept());
    String request = Hex.of(device.getInputStream().readNBytes(12));
    device
        .getOutputStream()
        .write(Hex.bytes(request.replace(" ", "").substring(0, 4) + "0000 0005 01 03 02 002A"));
    assertThat(call.get()).containsExactly(42);
  }
}
