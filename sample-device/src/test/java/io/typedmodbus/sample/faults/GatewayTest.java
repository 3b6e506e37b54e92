package io.typedmodbus.sample.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.typedmodbus.DeviceException;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.gateway.ModbusGateway;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.sample.demo.Meter;
import io.typedmodbus.sample.demo.MeterProxy;
import io.typedmodbus.sample.demo.MeterRegisterMap;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.support.FullDevice;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.PtyPair;
import io.typedmodbus.support.Scope;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class GatewayTest {
  @RegisterExtension final Scope scope = new Scope();

  private ModbusSlave gateway(UnaryOperator<ModbusGateway> routes) {
    return scope.own(
        routes
            .apply(
                ModbusGateway.on(
                    ModbusSlave.tcp(Scope.LOOPBACK, 0)
                        .unit(100, new MeterRegisterMap(new Meter()))))
            .start());
  }

  private static int codeOf(ModbusUnit unit, int address) {
    return catchThrowableOfType(DeviceException.class, () -> unit.readHoldingRegisters(address, 1))
        .code();
  }

  @Test
  void forwardsToASerialBusBesideALocalUnit() throws Exception {
    PtyPair line = scope.own(new PtyPair());
    scope.own(new FullDevice().serve(ModbusSlave.serial(line.far, PtyPair.SETTINGS)).start());
    ModbusMaster bus =
        scope.own(
            ModbusMaster.serial(line.near, PtyPair.SETTINGS)
                .timeout(Scope.PATIENT)
                .vendorFunction(FullDevice.REVERSE)
                .open());
    ModbusSlave gateway =
        gateway(
            routes ->
                routes
                    .forward(bus, 0, 1)
                    .forward(7, bus.unit(1))
                    .forward(2, bus.unit(2).withTimeout(Duration.ofMillis(150)))
                    .vendorFunction(FullDevice.REVERSE));
    ModbusMaster client =
        scope.connect(gateway.port(), master -> master.vendorFunction(FullDevice.REVERSE));

    client.broadcast().writeSingleRegister(0, 41);
    assertThat(client.unit(7).readHoldingRegisters(0, 1)).containsExactly(41);
    assertThat(
            client
                .unit(1)
                .send(
                    FullDevice.REVERSE.request(
                        ByteBuffer.allocate(602).putShort((short) 600).put((byte) 9).array())))
        .endsWith(9);
    assertThat(new MeterProxy(client.unit(100)).readVoltage()).isEqualTo(230f);
    assertThat(
            List.of(
                codeOf(client.unit(1), 900), codeOf(client.unit(2), 0), codeOf(client.unit(3), 0)))
        .containsExactly(2, 0x0B, 0x0A);
    assertThatThrownBy(() -> client.unit(1).send(Requests.raw(Hex.bytes("03 0000 0001 00"))))
        .hasMessageContaining("exception 03");
    line.unplug();
    assertThat(codeOf(client.unit(1), 0)).isEqualTo(0x0A);
  }

  @Test
  void aDeadUnitIsSparedWhileAnotherAnswers() {
    ModbusSlave devices = scope.serve(slave -> new FullDevice().serve(slave).framing(Framing.RTU));
    ModbusMaster bus = scope.connect(devices.port(), master -> master.framing(Framing.RTU));
    ModbusMaster client =
        scope.connect(
            gateway(
                    routes ->
                        routes
                            .forward(bus, 1)
                            .forward(2, bus.unit(2).withTimeout(Duration.ofMillis(400))))
                .port(),
            master -> master);
    for (int round = 0; round < 10; round++) {
      assertThat(codeOf(client.unit(2), 0)).isEqualTo(0x0B);
      assertThat(client.unit(1).readExceptionStatus()).isEqualTo(0x6D);
    }
    assertThat(bus.counters().timeouts()).isBetween(2L, 4L);
  }

  @Test
  void clientsTakeTurns() throws Exception {
    ServerSocket server = scope.own(Peer.listen());
    ModbusMaster bus = scope.connect(server.getLocalPort(), master -> master);
    Peer device = scope.own(Peer.of(server.accept()));
    ModbusSlave gateway = gateway(routes -> routes.forward(bus, 1));
    scope.own(Peer.connectTo(gateway.port())).send(Hex.mbap(1, "01 06 0000 0001").repeat(200));
    String request = device.take(12);
    Peer modest = scope.own(Peer.connectTo(gateway.port())).send(Hex.mbap(5, "01 06 0000 0002"));
    Scope.await("its request", () -> gateway.counters().requests() == 2);

    int ahead = 0;
    for (; !request.endsWith("02"); ahead++) {
      request = device.send(request).take(12);
    }
    device.send(request);
    modest.expect(Hex.mbap(5, "01 06 0000 0002"));
    assertThat(ahead).isLessThan(100);
  }
}
