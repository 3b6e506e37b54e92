package io.typedmodbus.sample;

import static io.typedmodbus.annotation.DataType.FLOAT32;
import static io.typedmodbus.annotation.DataType.UINT16;
import static io.typedmodbus.annotation.DataType.UINT32;

import io.typedmodbus.annotation.Access;
import io.typedmodbus.annotation.Code;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.InputRegister;
import io.typedmodbus.annotation.ModbusDevice;
import io.typedmodbus.annotation.WriteFunction;

/**
 * The Eastron SDM630 three-phase meter. It takes one parameter a write, always by function 0x10.
 */
@ModbusDevice(
    maxRegisters = 80,
    alignment = 2,
    writeFunction = WriteFunction.MULTIPLE,
    mergeWrites = false)
public class Sdm630 {
  /** The speed of the meter's serial port. */
  public enum BaudRate {
    @Code(0)
    B2400,
    @Code(1)
    B4800,
    @Code(2)
    B9600,
    @Code(3)
    B19200,
    @Code(4)
    B38400
  }

  @InputRegister(addr = 0, unit = "V")
  public float voltageL1;

  @InputRegister(addr = 2, unit = "V")
  public float voltageL2;

  @InputRegister(addr = 4, unit = "V")
  public float voltageL3;

  @InputRegister(addr = 6, unit = "A")
  public float currentL1;

  @InputRegister(addr = 8, unit = "A")
  public float currentL2;

  @InputRegister(addr = 10, unit = "A")
  public float currentL3;

  @InputRegister(addr = 12, unit = "W")
  public float powerL1;

  @InputRegister(addr = 14, unit = "W")
  public float powerL2;

  @InputRegister(addr = 16, unit = "W")
  public float powerL3;

  @InputRegister(addr = 52, unit = "W")
  public float totalPower;

  @InputRegister(addr = 62)
  public float totalPowerFactor;

  @InputRegister(addr = 70, unit = "Hz")
  public float frequency;

  @InputRegister(addr = 72, unit = "kWh")
  public float importedEnergy;

  @InputRegister(addr = 342, unit = "kWh")
  public float totalEnergy;

  /** The time over which demand is averaged. */
  @HoldingRegister(addr = 2, unit = "min")
  public float demandPeriod;

  @HoldingRegister(addr = 28, type = FLOAT32)
  public BaudRate baudRate = BaudRate.B9600;

  /** Resets the values that the written code selects. */
  @HoldingRegister(addr = 0xF010, type = UINT16, access = Access.WRITE_ONLY)
  public int reset;

  @HoldingRegister(addr = 0xFC00, type = UINT32, access = Access.READ_ONLY)
  public long serialNumber;
}
