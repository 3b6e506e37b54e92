package io.typedmodbus.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.link.locator.Options;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.master.Quirk;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.SlaveBuilder;
import io.typedmodbus.support.BusDevice;
import io.typedmodbus.support.Scope;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Links that are written as one value of a configuration. */
class LocatorTest {
  @RegisterExtension final Scope scope = new Scope();

  private final RegisterBank bank = new RegisterBank().set(Table.HOLDING_REGISTERS, 0, 42);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          tcp://192.0.2.1:1502      | TCP TCP 192.0.2.1 1502
          ' TCP://meter.example/ '  | TCP TCP meter.example 502
          udp://meter               | UDP TCP meter 502
          tls://meter               | TLS TCP meter 802
          rtu+tcp://[::1]:4001      | TCP RTU ::1 4001
          ascii+udp://meter:7       | UDP ASCII meter 7
          rtu+listen://0.0.0.0:9    | LISTEN RTU 0.0.0.0 9
          tcp:meter:7               | TCP TCP meter 7
          meter                     | TCP TCP meter 502
          tcp+rtu://h:502           | TCP RTU h 502
          my_meter:503?timeout=1s   | TCP TCP my_meter 503
          fe80::1                   | TCP TCP fe80::1 502
          [::1]:503                 | TCP TCP ::1 503
          rtu:/dev/ttyUSB0?settings=9600,8N1 | SERIAL RTU /dev/ttyUSB0 0 9600 8N1
          rtu:///dev/ttyS0          | SERIAL RTU /dev/ttyS0 0 9600 8E1
          ascii:COM3                | SERIAL ASCII COM3 0 9600 7E1
          com12?settings=19200+8n2&dtr=off | SERIAL RTU com12 0 19200 8N2 DTR off
          ttyUSB0?settings=1200%208O1 | SERIAL RTU ttyUSB0 0 1200 8O1
          /dev/serial/by-path/pci-0000:00:14.0-usb-0:1 | SERIAL RTU /dev/serial/by-path/pci-0000:00:14.0-usb-0:1 0 9600 8E1
          """)
  void eachFormIsTakenApart(String text, String parts) {
    String found =
        new Options<String>()
            .duration("timeout", (builder, value) -> {})
            .build(
                text,
                (link, serial) ->
                    "%s %s %s %d%s"
                        .formatted(
                            link.transport,
                            link.framing,
                            link.place,
                            link.port,
                            link.port == 0 ? " " + serial : ""));
    assertThat(found).isEqualTo(parts);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
              tcp://h?timout=1s         | did you mean timeout?
              tcp://h?tolerate=unitd    | did you mean unit-id?
              tpc://h                   | did you mean tcp?
              tcp://h?colour=red        | choose from asciiReplyStart
              tcp://h?timeout=500       | with its unit
              tcp://h?timeout=0         | longer than zero
              tcp://h?readRetries=1.5   | no whole number
              tcp://h?echo=maybe        | true or false
              tcp://h?echo&echo         | given twice
              tcp://h?settings=9600     | for a serial port
              tcp://h?localPort=502     | for UDP
              tcp://h:70000             | 65535
              tcp://h:502/1             | write a host and port
              tcp://                    | write a host and port
              ''                        | write a host and port
              rtu://h:502               | rtu+tcp://host:port
              COM3:9600                 | settings=9600,8N1
              COM3?baud=9600            | settings=9600,8N1
              rtu:COM3?settings=fast    | no serial setting
              rtu:                      | needs a name
          502                       | write a host and port
          192.168.1.300             | write a host and port
          tcp:502                   | write a host and port
          ::1:502                   | tcp://[::1]:502
          rtu://plc.example         | rtu+tcp://host:port
          /dev/ttyUSB0,9600,8N1     | settings=9600,8N1
          rtu+tcp://h?framing=ascii | its scheme says
          h?verifyHostName          | tls://
          h?tls=true                | tls://
          COM3?dtr=maybe            | in dtr
          """)
  void aMistakeIsRefusedWithItsFix(String text, String advice) {
    assertThatThrownBy(() -> ModbusMaster.at(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(advice);
  }

  @ParameterizedTest
  @ValueSource(strings = {"tcp://", "udp://", "rtu+tcp://", "ascii+tcp://", ""})
  void bothSidesOpenIt(String scheme) {
    ModbusSlave slave =
        scope.own(ModbusSlave.at(scheme + "127.0.0.1:0?read-only").unit(1, bank).start());
    ModbusUnit unit =
        scope
            .own(ModbusMaster.at(scheme + "127.0.0.1:" + slave.port() + "?timeout=20.5s").open())
            .unit(1);
    assertThat(unit.readHoldingRegisters(0, 1)).containsExactly(42);
    assertThat(unit.timeout()).hasMillis(20_500);
    assertThatThrownBy(() -> unit.writeSingleRegister(0, 1)).hasMessageContaining("exception 01");
  }

  @Test
  void aSerialPortWithQuirks() throws Exception {
    BusDevice bus = new BusDevice(scope);
    bus.conduct = request -> "00 03 02 002A 5B04";
    ModbusMaster master =
        scope.own(
            ModbusMaster.at(
                    "rtu:"
                        + bus.line.near
                        + "?settings=9600,8N1&tolerate=unit-id&tolerate=SWAPPED_CRC")
                .open());
    assertThat(master.unit(1).readHoldingRegisters(0, 1)).containsExactly(42);
  }

  /** A method that takes code or objects cannot be written as text. */
  @ParameterizedTest
  @ValueSource(classes = {MasterBuilder.class, SlaveBuilder.class})
  void everySettingOfABuilderHasItsName(Class<?> builder) {
    List<String> names =
        Stream.of(builder.getMethods())
            .filter(method -> method.getReturnType().isAssignableFrom(builder))
            .filter(
                method ->
                    Stream.of(method.getParameterTypes())
                        .allMatch(
                            type ->
                                type.isPrimitive()
                                    || type.isEnum()
                                    || List.of(Duration.class, String[].class, Quirk[].class)
                                        .contains(type)))
            .map(method -> method.getName())
            .toList();
    Consumer<String> at = builder == MasterBuilder.class ? ModbusMaster::at : ModbusSlave::at;
    assertThat(names)
        .hasSizeGreaterThan(12)
        .allSatisfy(
            name ->
                assertThatThrownBy(() -> at.accept("h?" + name + "X"))
                    .hasMessageContaining("did you mean " + name + "?"));
  }
}
