package io.typedmodbus.sample.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.sample.demo.Meter;
import io.typedmodbus.sample.demo.MeterProxy;
import io.typedmodbus.sample.demo.MeterRegisterMap;
import io.typedmodbus.slave.AddressRanges;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.RegisterSpan;
import io.typedmodbus.slave.Responder;
import io.typedmodbus.slave.SlaveHandler;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.PtyPair;
import io.typedmodbus.support.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A register map beside other handlers, and on several links. */
class SharedMapsTest {
  private static final Table HOLDING = Table.HOLDING_REGISTERS;

  @RegisterExtension final Scope scope = new Scope();

  @Test
  void combinesEveryKindOfHandlerUnderOneUnit() {
    List<Integer> set = new ArrayList<>();
    AddressRanges ranges =
        new AddressRanges()
            .add(
                HOLDING,
                4,
                2,
                (address, count) -> IntStream.range(address, address + count).toArray(),
                (address, values) -> set.add(values[0]));
    SlaveHandler inputs =
        new SlaveHandler() {
          @Override
          public void readInputRegisters(RegisterSpan registers) {
            registers.set(0, registers.address());
          }
        };
    Responder all =
        Responder.builder(Framing.TCP)
            .unit(
                1,
                inputs,
                new MeterRegisterMap(new Meter()),
                ranges,
                new RegisterBank().set(HOLDING, 6, 0xBEEF))
            .build();

    assertThat(Hex.ask("03 0000 0007", all))
        .isEqualTo(Hex.plain("03 0E 4366 0000 4180 0000 0004 0005 BEEF"));
    assertThat(Hex.ask("04 0123 0001", all)).isEqualTo("04020123");
    assertThat(Hex.ask("10 0005 0002 04 0001 0002", all)).isEqualTo("9002");
    assertThat(Hex.ask("17 0006 0001 0005 0001 02 0009", all)).isEqualTo("1702BEEF");
    assertThat(set).containsExactly(9);
    assertThat(Hex.ask("03 0006 0002", all)).isEqualTo("8302");
    assertThat(Hex.ask("07", all)).isEqualTo("8701");
  }

  @Test
  void oneObjectIsServedOnTcpAndSerialAtOnce() throws Exception {
    MeterRegisterMap map = new MeterRegisterMap(new Meter());
    PtyPair line = scope.own(new PtyPair());
    scope.own(ModbusSlave.serial(line.far, PtyPair.SETTINGS).unit(1, map).start());
    ModbusMaster serial =
        scope.own(ModbusMaster.serial(line.near, PtyPair.SETTINGS).timeout(Scope.PATIENT).open());
    new MeterProxy(serial.broadcast()).writeVoltage(199.5f);
    assertThat(new MeterProxy(serial.unit(1)).readVoltage()).isEqualTo(199.5f);
    assertThat(new MeterProxy(scope.unit(new ArrayList<>(), map)).readVoltage()).isEqualTo(199.5f);
  }
}
