package io.typedmodbus.sample.interop;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.sample.demo.Meter;
import io.typedmodbus.sample.demo.MeterPoints;
import io.typedmodbus.sample.demo.MeterProxy;

/** What a generated proxy must do against any other implementation's server. */
final class MeterChecks {
  private MeterChecks() {}

  /**
   * The server holds 4366 3334 4180 0000, inputs 716D 0000 0000 00FA, a clear coil and a set input.
   */
  static void readAndWrite(ModbusUnit unit) {
    MeterProxy meter = new MeterProxy(unit);
    assertThat(meter.readVoltage()).isEqualTo(230.20001f);
    assertThat(meter.readCurrent()).isEqualTo(29.037);
    assertThat(meter.readAlarm()).isTrue();
    assertThat(meter.readRelay()).isFalse();
    meter.writeVoltage(234.63591f);
    meter.writeRelay(true);
    Meter all = meter.readAll();
    assertThat(MeterPoints.RELAY.valueIn(all)).isTrue();
    assertThat(MeterPoints.ENERGY.valueIn(all)).isEqualTo(2.5);
    unit.writeSingleRegister(3, 0x12);
    assertThat(unit.readHoldingRegisters(0, 4)).containsExactly(0x436A, 0xA2CB, 0x4180, 0x12);
    unit.writeMultipleCoils(1, true, false, true);
    assertThat(unit.readCoils(0, 4)).containsExactly(true, true, false, true);
    unit.maskWriteRegister(3, 0xF2, 0x25);
    assertThat(unit.readWriteMultipleRegisters(2, 2, 2, 7)).endsWith(0x17);
    assertThat(unit.readHoldingRegisters(2, 1)).containsExactly(7);
  }
}
