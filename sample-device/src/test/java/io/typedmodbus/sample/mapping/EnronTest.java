package io.typedmodbus.sample.mapping;

import static io.typedmodbus.annotation.DataType.INT32;
import static io.typedmodbus.annotation.DataType.UINT32;
import static io.typedmodbus.support.BusDevice.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.annotation.Block;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.ModbusBlock;
import io.typedmodbus.annotation.ModbusDevice;
import io.typedmodbus.annotation.Range;
import io.typedmodbus.annotation.WriteFunction;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.Scope;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Addresses that hold 32 bits, in both roles. */
class EnronTest {
  @ModbusDevice(
      maxGap = 1,
      enronHoldingRegisters = {@Range(from = 5001, to = 5999), @Range(from = 7001, to = 7999)})
  static class FlowComputer {
    @ModbusBlock
    record Run(@HoldingRegister(addr = 0) float flow, @HoldingRegister(addr = 1) float pressure) {}

    @HoldingRegister(addr = 5000)
    short mode = 3;

    @HoldingRegister(addr = 5001, type = INT32)
    int total = 100_000;

    @HoldingRegister(addr = 5003, type = INT32, writeFunction = WriteFunction.SINGLE)
    int limit = -1;

    @HoldingRegister(addr = 5004, type = UINT32, bit = 16)
    boolean alarm = true;

    @Block(offset = 7001, count = 2)
    List<Run> runs = List.of(new Run(1.5f, 2f), new Run(-2f, 0f));
  }

  private static final List<List<String>> READS =
      List.of(
          List.of("03 1388 0001", "03 02 0003"),
          List.of("03 1389 0004", "03 10 000186A0 00000000 FFFFFFFF 00010000"),
          List.of("03 1B59 0004", "03 10 3FC00000 40000000 C0000000 00000000"));
  private static final List<List<String>> WRITES =
      List.of(
          List.of("10 1B5B 0002 08 3F800000 40400000", "10 1B5B 0002"),
          List.of("06 138B 00010002", "06 138B 00010002"));

  @RegisterExtension final Scope scope = new Scope();

  @ParameterizedTest
  @EnumSource(Framing.class)
  void asMaster(Framing framing) throws Exception {
    ServerSocket server = scope.own(Peer.listen());
    EnronTest_FlowComputerProxy proxy =
        new EnronTest_FlowComputerProxy(
            scope.connect(server.getLocalPort(), builder -> builder.framing(framing)).unit(1));
    Peer peer = scope.own(Peer.of(server.accept()));
    Future<FlowComputer> read = proxy.async().readAll();
    Future<?> written =
        proxy
            .batch()
            .set(EnronTest_FlowComputerPoints.runsAt(1), new FlowComputer.Run(1, 3))
            .set(EnronTest_FlowComputerPoints.LIMIT, 0x10002)
            .writeAsync();
    int id = 0;
    for (List<String> exchange : Stream.concat(READS.stream(), WRITES.stream()).toList()) {
      peer.expect(Hex.frame(framing, ++id, "01" + exchange.get(0)))
          .send(Hex.frame(framing, id, "01" + exchange.get(1)));
    }
    assertThat(read.get()).usingRecursiveComparison().isEqualTo(new FlowComputer());
    assertThat(written).succeedsWithin(Scope.PATIENT);
  }

  @ParameterizedTest
  @EnumSource(Framing.class)
  void asSlaveBesideAnotherHandler(Framing framing) throws Exception {
    FlowComputer served = new FlowComputer();
    EnronTest_FlowComputerRegisterMap map = new EnronTest_FlowComputerRegisterMap(served);
    ModbusSlave slave =
        scope.serve(
            builder ->
                builder
                    .framing(framing)
                    .unit(1, new RegisterBank().add(Table.HOLDING_REGISTERS, 0, 1), map));
    Peer peer = scope.own(Peer.connectTo(slave.port()));
    for (List<String> exchange : Stream.concat(READS.stream(), WRITES.stream()).toList()) {
      peer.send(Hex.frame(framing, 1, "01" + exchange.get(0)))
          .expect(Hex.frame(framing, 1, "01" + exchange.get(1)));
    }
    assertThat(map.<List<Object>>read(now -> List.of(now.limit, now.runs.get(1))))
        .containsExactly(0x10002, new FlowComputer.Run(1, 3));
  }

  @ParameterizedTest
  @CsvSource({
    "03 1388 0002, 8302",
    "03 1B59 003F, 8303",
    "06 138B 0001, 8603",
    "06 1388 00010002, 8603",
    "10 1389 0002 04 00000001, 9003",
    "16 138C FFFF 0000, 9601"
  })
  void aRequestOfTheWrongWidthIsRefused(String request, String reply) {
    assertThat(Hex.ask(request, new EnronTest_FlowComputerRegisterMap(new FlowComputer())))
        .isEqualTo(reply);
  }

  @Test
  void aBitABaseAddressAndTheUntypedCall() {
    List<String> requests = new CopyOnWriteArrayList<>();
    ModbusUnit unit =
        scope.unit(requests, new EnronTest_FlowComputerRegisterMap(new FlowComputer(), 10));
    new EnronTest_FlowComputerProxy(unit, 10).writeAlarm(false);
    assertThat(requests).containsExactly("0313960001", "10139600010400000000");
    assertThat(unit.send(Requests.enron(Requests.readHoldingRegisters(5011, 2))))
        .containsExactly(1, 0x86A0);
    assertThatThrownBy(() -> unit.readHoldingRegisters(5011, 1)).hasMessageContaining("Enron");
  }

  @ModbusDevice(enronHoldingRegisters = @Range(from = 7001, to = 7999))
  static class Extra {
    @HoldingRegister(addr = 7100)
    float density = 1;
  }

  @Test
  void twoMapsOfOneUnitMayDeclareOneRange() {
    assertThat(
            Hex.ask(
                "03 1BBC 0001",
                new EnronTest_FlowComputerRegisterMap(new FlowComputer()),
                new EnronTest_ExtraRegisterMap(new Extra())))
        .isEqualTo("03043F800000");
  }
}
