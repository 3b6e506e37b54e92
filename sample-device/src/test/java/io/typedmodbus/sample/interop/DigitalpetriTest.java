package io.typedmodbus.sample.interop;

import static org.assertj.core.api.Assertions.assertThat;

import com.digitalpetri.modbus.client.ModbusTcpClient;
import com.digitalpetri.modbus.pdu.MaskWriteRegisterRequest;
import com.digitalpetri.modbus.pdu.ReadCoilsRequest;
import com.digitalpetri.modbus.pdu.ReadDiscreteInputsRequest;
import com.digitalpetri.modbus.pdu.ReadHoldingRegistersRequest;
import com.digitalpetri.modbus.pdu.ReadInputRegistersRequest;
import com.digitalpetri.modbus.pdu.WriteMultipleCoilsRequest;
import com.digitalpetri.modbus.pdu.WriteMultipleRegistersRequest;
import com.digitalpetri.modbus.pdu.WriteSingleCoilRequest;
import com.digitalpetri.modbus.pdu.WriteSingleRegisterRequest;
import com.digitalpetri.modbus.server.ModbusTcpServer;
import com.digitalpetri.modbus.server.ProcessImage;
import com.digitalpetri.modbus.server.ReadWriteModbusServices;
import com.digitalpetri.modbus.tcp.client.NettyTcpClientTransport;
import com.digitalpetri.modbus.tcp.server.NettyTcpServerTransport;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.sample.demo.Meter;
import io.typedmodbus.sample.demo.MeterPoints;
import io.typedmodbus.sample.demo.MeterRegisterMap;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.support.Authority;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Scope;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DigitalpetriTest {
  private static final Authority AUTHORITY = new Authority();

  @RegisterExtension final Scope scope = new Scope();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void proxyReadsAndWritesItsServer(boolean tls) throws Exception {
    ProcessImage image = new ProcessImage();
    image.with(
        change -> {
          change.writeHoldingRegisters(
              table ->
                  table.putAll(
                      Map.of(0, Hex.bytes("4366"), 1, Hex.bytes("3334"), 2, Hex.bytes("4180"))));
          change.writeInputRegisters(
              table -> table.putAll(Map.of(0, Hex.bytes("716D"), 3, Hex.bytes("00FA"))));
          change.writeDiscreteInputs(table -> table.put(0, true));
        });
    int port = Scope.freePort();
    ModbusTcpServer server =
        ModbusTcpServer.create(
            NettyTcpServerTransport.create(
                config ->
                    config
                        .setBindAddress(Scope.LOOPBACK)
                        .setPort(port)
                        .setTlsEnabled(tls)
                        .setKeyManagerFactory(AUTHORITY.issue(Scope.LOOPBACK, null))
                        .setTrustManagerFactory(AUTHORITY.trust())),
            new ReadWriteModbusServices() {
              @Override
              protected Optional<ProcessImage> getProcessImage(int unit) {
                return Optional.of(image);
              }
            });
    server.start();
    scope.own(server::stop);

    MeterChecks.readAndWrite(
        scope
            .connect(
                port,
                master ->
                    tls
                        ? master.tls(AUTHORITY.context(AUTHORITY.issue(Scope.LOOPBACK, "operator")))
                        : master)
            .unit(1));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itsClientUsesOurMap(boolean tls) throws Exception {
    MeterRegisterMap map = new MeterRegisterMap(new Meter());
    RegisterBank bank = new RegisterBank().add(Table.HOLDING_REGISTERS, 4, 1);
    int port =
        scope
            .serve(
                slave ->
                    (tls
                            ? slave.tls(AUTHORITY.context(AUTHORITY.issue(Scope.LOOPBACK, null)))
                            : slave)
                        .unit(1, map, bank))
            .port();
    ModbusTcpClient client =
        ModbusTcpClient.create(
            NettyTcpClientTransport.create(
                config ->
                    config
                        .setHostname(Scope.LOOPBACK)
                        .setPort(port)
                        .setTlsEnabled(tls)
                        .setKeyManagerFactory(AUTHORITY.issue(Scope.LOOPBACK, "operator"))
                        .setTrustManagerFactory(AUTHORITY.trust())));
    client.connect();
    scope.own(client::disconnect);

    client.writeMultipleRegisters(
        1, new WriteMultipleRegistersRequest(0, 2, Hex.bytes("4367 8000")));
    assertThat(map.get(MeterPoints.VOLTAGE)).isEqualTo(231.5f);
    client.writeSingleRegister(1, new WriteSingleRegisterRequest(4, 0x12));
    client.maskWriteRegister(1, new MaskWriteRegisterRequest(4, 0xF2, 0x25));
    assertThat(client.readHoldingRegisters(1, new ReadHoldingRegistersRequest(0, 5)).registers())
        .isEqualTo(Hex.bytes("4367 8000 4180 0000 0017"));
    client.writeSingleCoil(1, new WriteSingleCoilRequest(0, true));
    assertThat(client.readCoils(1, new ReadCoilsRequest(0, 1)).coils()).containsExactly(1);
    client.writeMultipleCoils(1, new WriteMultipleCoilsRequest(0, 1, new byte[1]));
    assertThat(map.get(MeterPoints.RELAY)).isFalse();
    assertThat(client.readDiscreteInputs(1, new ReadDiscreteInputsRequest(0, 1)).inputs())
        .containsExactly(0);
    assertThat(client.readInputRegisters(1, new ReadInputRegistersRequest(0, 2)).registers())
        .containsExactly(0, 0, 0, 0);
  }
}
