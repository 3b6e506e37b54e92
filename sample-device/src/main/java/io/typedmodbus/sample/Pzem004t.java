package io.typedmodbus.sample;

import static io.typedmodbus.annotation.DataType.UINT16;
import static io.typedmodbus.annotation.DataType.UINT32;

import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.InputRegister;
import io.typedmodbus.annotation.ModbusDevice;
import io.typedmodbus.annotation.WriteFunction;
import io.typedmodbus.pdu.LengthRule;
import io.typedmodbus.pdu.VendorFunction;

/** The Peacefair PZEM-004T single-phase meter. */
@ModbusDevice(order = Endianness.WORD_SWAPPED, writeFunction = WriteFunction.SINGLE)
public class Pzem004t {
  /** The unit id that any one meter answers, whatever its own. */
  public static final int GENERAL_UNIT = 248;

  /** Sets the energy to zero. It has no data either way. */
  public static final VendorFunction RESET_ENERGY =
      VendorFunction.of(0x42, LengthRule.fixed(0), LengthRule.fixed(0));

  @InputRegister(addr = 0, type = UINT16, scale = 0.1, unit = "V")
  public double voltage;

  @InputRegister(addr = 1, type = UINT32, scale = 0.001, unit = "A")
  public double current;

  @InputRegister(addr = 3, type = UINT32, scale = 0.1, unit = "W")
  public double power;

  @InputRegister(addr = 5, type = UINT32, unit = "Wh")
  public long energy;

  @InputRegister(addr = 7, type = UINT16, scale = 0.1, unit = "Hz")
  public double frequency;

  @InputRegister(addr = 8, type = UINT16, scale = 0.01)
  public double powerFactor;

  /** Whether the power is above the threshold. */
  @InputRegister(addr = 9)
  public boolean alarm;

  @HoldingRegister(addr = 1, type = UINT16, unit = "W")
  public int alarmThreshold;

  @HoldingRegister(addr = 2, type = UINT16, min = 1, max = 247)
  public int unitAddress;
}
