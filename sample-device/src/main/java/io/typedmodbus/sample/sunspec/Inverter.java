package io.typedmodbus.sample.sunspec;

import static io.typedmodbus.annotation.Access.READ_ONLY;
import static io.typedmodbus.annotation.DataType.INT16;
import static io.typedmodbus.annotation.DataType.UINT16;
import static io.typedmodbus.annotation.DataType.UINT32;

import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.ModbusDevice;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/** The main points of SunSpec model 103, a three-phase inverter. A value that it lacks is NaN. */
@ModbusDevice(maxGap = 8)
public record Inverter(
    @HoldingRegister(
            addr = 2,
            type = UINT16,
            scaleFactor = "currentSf",
            absent = 0xFFFF,
            unit = "A",
            access = READ_ONLY)
        double current,
    @HoldingRegister(
            addr = 3,
            type = UINT16,
            scaleFactor = "currentSf",
            absent = 0xFFFF,
            unit = "A",
            access = READ_ONLY)
        double currentA,
    @HoldingRegister(
            addr = 4,
            type = UINT16,
            scaleFactor = "currentSf",
            absent = 0xFFFF,
            unit = "A",
            access = READ_ONLY)
        double currentB,
    @HoldingRegister(
            addr = 5,
            type = UINT16,
            scaleFactor = "currentSf",
            absent = 0xFFFF,
            unit = "A",
            access = READ_ONLY)
        double currentC,
    @HoldingRegister(addr = 6, type = INT16, absent = 0x8000, access = READ_ONLY)
        OptionalInt currentSf,
    @HoldingRegister(
            addr = 10,
            type = UINT16,
            scaleFactor = "voltageSf",
            absent = 0xFFFF,
            unit = "V",
            access = READ_ONLY)
        double voltageA,
    @HoldingRegister(
            addr = 11,
            type = UINT16,
            scaleFactor = "voltageSf",
            absent = 0xFFFF,
            unit = "V",
            access = READ_ONLY)
        double voltageB,
    @HoldingRegister(
            addr = 12,
            type = UINT16,
            scaleFactor = "voltageSf",
            absent = 0xFFFF,
            unit = "V",
            access = READ_ONLY)
        double voltageC,
    @HoldingRegister(addr = 13, type = INT16, absent = 0x8000, access = READ_ONLY)
        OptionalInt voltageSf,
    @HoldingRegister(
            addr = 14,
            type = INT16,
            scaleFactor = "powerSf",
            absent = 0x8000,
            unit = "W",
            access = READ_ONLY)
        double power,
    @HoldingRegister(addr = 15, type = INT16, absent = 0x8000, access = READ_ONLY)
        OptionalInt powerSf,
    @HoldingRegister(
            addr = 16,
            type = UINT16,
            scaleFactor = "frequencySf",
            absent = 0xFFFF,
            unit = "Hz",
            access = READ_ONLY)
        double frequency,
    @HoldingRegister(addr = 17, type = INT16, absent = 0x8000, access = READ_ONLY)
        OptionalInt frequencySf,
    @HoldingRegister(
            addr = 22,
            type = INT16,
            scaleFactor = "powerFactorSf",
            absent = 0x8000,
            unit = "%",
            access = READ_ONLY)
        double powerFactor,
    @HoldingRegister(addr = 23, type = INT16, absent = 0x8000, access = READ_ONLY)
        OptionalInt powerFactorSf,
    @HoldingRegister(
            addr = 24,
            type = UINT32,
            scaleFactor = "energySf",
            absent = 0,
            unit = "Wh",
            access = READ_ONLY)
        double energy,
    @HoldingRegister(addr = 26, type = INT16, absent = 0x8000, access = READ_ONLY)
        OptionalInt energySf,
    @HoldingRegister(
            addr = 29,
            type = UINT16,
            scaleFactor = "dcVoltageSf",
            absent = 0xFFFF,
            unit = "V",
            access = READ_ONLY)
        double dcVoltage,
    @HoldingRegister(addr = 30, type = INT16, absent = 0x8000, access = READ_ONLY)
        OptionalInt dcVoltageSf,
    @HoldingRegister(
            addr = 31,
            type = INT16,
            scaleFactor = "dcPowerSf",
            absent = 0x8000,
            unit = "W",
            access = READ_ONLY)
        double dcPower,
    @HoldingRegister(addr = 32, type = INT16, absent = 0x8000, access = READ_ONLY)
        OptionalInt dcPowerSf,
    @HoldingRegister(
            addr = 33,
            type = INT16,
            scaleFactor = "temperatureSf",
            absent = 0x8000,
            unit = "°C",
            access = READ_ONLY)
        double cabinetTemperature,
    @HoldingRegister(addr = 37, type = INT16, absent = 0x8000, access = READ_ONLY)
        OptionalInt temperatureSf,
    @HoldingRegister(addr = 38, access = READ_ONLY) OperatingState state,
    @HoldingRegister(addr = 40, type = UINT32, absent = 0xFFFFFFFFL, access = READ_ONLY)
        Optional<Set<Event>> events) {

  /** The alarms, in the order of their bits. */
  public enum Event {
    GROUND_FAULT,
    DC_OVER_VOLTAGE,
    AC_DISCONNECT,
    DC_DISCONNECT,
    GRID_DISCONNECT,
    CABINET_OPEN,
    MANUAL_SHUTDOWN,
    OVER_TEMPERATURE,
    OVER_FREQUENCY,
    UNDER_FREQUENCY,
    AC_OVER_VOLTAGE,
    AC_UNDER_VOLTAGE,
    BLOWN_STRING_FUSE,
    UNDER_TEMPERATURE,
    MEMORY_LOSS,
    HARDWARE_TEST_FAILURE
  }
}
