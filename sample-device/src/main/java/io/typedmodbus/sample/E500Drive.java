package io.typedmodbus.sample;

import static io.typedmodbus.annotation.DataType.UINT16;

import io.typedmodbus.annotation.Access;
import io.typedmodbus.annotation.Code;
import io.typedmodbus.annotation.HoldingRegister;

/** The Simphoenix E500 frequency drive. */
public class E500Drive {
  /** What the drive is to do. */
  public enum Command {
    @Code(1)
    FORWARD,
    @Code(2)
    REVERSE,
    @Code(3)
    STOP,
    @Code(0x20)
    RESET
  }

  @HoldingRegister(addr = 0x1001, access = Access.WRITE_ONLY)
  public Command command = Command.STOP;

  @HoldingRegister(addr = 0x1002, type = UINT16, scale = 0.1, unit = "Hz")
  public double setPoint;

  @HoldingRegister(
      addr = 0xD000,
      type = UINT16,
      scale = 0.1,
      unit = "Hz",
      access = Access.READ_ONLY)
  public double outputFrequency;

  @HoldingRegister(addr = 0xD001, type = UINT16, scale = 0.1, unit = "A", access = Access.READ_ONLY)
  public double outputCurrent;
}
