package io.typedmodbus.quirks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.DeviceException;
import io.typedmodbus.ModbusException;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.master.Quirk;
import io.typedmodbus.support.BusDevice;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Logs;
import io.typedmodbus.support.Scope;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An adapter that echoes, though the user has not set {@code echo()}. */
class UnknownEchoTest {
  @RegisterExtension final Scope scope = new Scope();

  private final Logs logs = scope.own(new Logs());

  @Test
  void afterAReadARefusedWriteIsNotConfirmedByItsEcho() throws Exception {
    BusDevice bus = new BusDevice(scope);
    bus.conduct =
        request ->
            request.function() == 3
                ? "01 03 005E 0002 A5D9" + request.reply()
                : request.reply() + (request.value() == 7 ? "01 86 02 C3A1" : request.reply());
    ModbusUnit unit = bus.master(builder -> builder).unit(1);
    assertThat(unit.readHoldingRegisters(0x5E, 2)).containsExactly(0x5E, 0x5F);
    assertThatThrownBy(() -> unit.writeSingleRegister(5, 7)).isInstanceOf(DeviceException.class);
    unit.writeSingleRegister(5, 8);
    assertThat(unit.readHoldingRegisters(0x5E, 2)).containsExactly(0x5E, 0x5F);
    assertThat(logs.about(unit.master())).singleElement().asString().contains("WARNING", "echo()");
  }

  @ParameterizedTest
  @EnumSource(Framing.class)
  void anEchoAloneIsNamedAndConfirmsNothing(Framing framing) throws IOException {
    ModbusUnit unit =
        new Scripted(scope, request -> request)
            .unit(framing, builder -> builder.timeout(Duration.ofMillis(500)));
    assertThatThrownBy(() -> unit.readHoldingRegisters(0, 2)).hasMessageContaining("so set echo()");
    assertThatThrownBy(() -> unit.writeSingleRegister(5, 7))
        .isInstanceOfSatisfying(
            ModbusException.class, failure -> assertThat(failure.isOutcomeUnknown()).isTrue())
        .hasMessageContaining("echo()");
  }

  @Test
  void anEchoThatIsAValidReplyIsNotTakenForTheCoils() throws IOException {
    Scripted device = new Scripted(scope, request -> request + Hex.rtu("01 01 03 FF FF FF"));
    assertThat(device.unit(Framing.RTU, builder -> builder).readCoils(0x300, 24))
        .containsOnly(true);
  }

  @Test
  void aReplyThatEqualsItsRequestIsNoEcho() throws IOException {
    ModbusUnit unit =
        new Scripted(scope, request -> request)
            .unit(Framing.RTU, builder -> builder.responseTimeout(Duration.ofSeconds(1)));
    assertThat(unit.diagnostics(0, 0x1234)).containsExactly(0x1234);
    assertThat(unit.readCoils(0x300, 24)).hasSize(24);
    unit.writeSingleRegister(5, 7);
    assertThat(logs.about(unit.master())).isEmpty();
  }

  @Test
  void itRecoversWhenTheAdapterIsExchanged() throws IOException {
    String reply = Hex.rtu("01 03 02 002A");
    Scripted device = new Scripted(scope, request -> request + reply);
    ModbusUnit unit =
        device.unit(
            Framing.RTU, builder -> builder.readRetries(1).responseTimeout(Duration.ofSeconds(1)));
    assertThat(unit.readHoldingRegisters(0, 1)).containsExactly(42);
    device.answers = request -> request.startsWith("0106") ? request : reply;
    assertThat(unit.readHoldingRegisters(0, 1)).containsExactly(42);
    unit.writeSingleRegister(5, 7);
  }

  @Test
  void aDamagedEchoDoesNotEndTheProtection() throws IOException {
    String reply = Hex.rtu("01 03 02 002A");
    Scripted device = new Scripted(scope, request -> "0000000000" + request + reply);
    ModbusUnit unit =
        device.unit(Framing.RTU, builder -> builder.responseTimeout(Duration.ofMillis(500)));
    assertThat(unit.readHoldingRegisters(0, 1)).containsExactly(42);
    device.answers = request -> request.substring(0, 14) + reply;
    assertThat(BusDevice.read(unit, 0)).isIn(-1, 42);
    device.answers = request -> request + "01 86 02 C3A1";
    assertThatThrownBy(() -> unit.writeSingleRegister(5, 7)).isInstanceOf(DeviceException.class);
  }

  @Test
  void anEchoThatBeginsWithAValidReplyIsNoValue() throws IOException {
    Scripted rtu = new Scripted(scope, request -> request + Hex.rtu("04 03 02 002A"));
    assertThat(
            rtu.unit(Framing.RTU, builder -> builder).master().unit(4).readHoldingRegisters(688, 1))
        .containsExactly(42);
    assertThat(rtu.heard).containsExactly("040302B000018400");
    Scripted tcp = new Scripted(scope, request -> request + "0001 0000 0005 01 03 02 002A");
    assertThat(
            tcp.unit(Framing.TCP, builder -> builder.tolerate(Quirk.TRAILING_BYTES))
                .readHoldingRegisters(0x210, 1))
        .containsExactly(42);
  }
}
