package io.typedmodbus.sample.sunspec;

import static io.typedmodbus.annotation.Access.READ_ONLY;
import static io.typedmodbus.annotation.DataType.INT16;
import static io.typedmodbus.annotation.DataType.UINT16;
import static io.typedmodbus.annotation.DataType.UINT32;

import io.typedmodbus.annotation.Block;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.ModbusBlock;
import io.typedmodbus.annotation.ModbusDevice;
import java.util.List;
import java.util.OptionalInt;

/** SunSpec model 160: the DC inputs, as many as the device counts. */
@ModbusDevice(maxGap = 2)
public record Mppt(
    @HoldingRegister(addr = 2, type = INT16, absent = 0x8000, access = READ_ONLY)
        OptionalInt currentSf,
    @HoldingRegister(addr = 3, type = INT16, absent = 0x8000, access = READ_ONLY)
        OptionalInt voltageSf,
    @HoldingRegister(addr = 4, type = INT16, absent = 0x8000, access = READ_ONLY)
        OptionalInt powerSf,
    @HoldingRegister(addr = 5, type = INT16, absent = 0x8000, access = READ_ONLY)
        OptionalInt energySf,
    @HoldingRegister(addr = 8, type = UINT16, access = READ_ONLY) int count,
    @Block(offset = 10, stride = 20, count = 48, countFrom = "count") List<Input> modules) {

  /** One input, whose scale factors are those of the model around it. */
  @ModbusBlock
  public record Input(
      @HoldingRegister(addr = 0, type = UINT16, access = READ_ONLY) int id,
      @HoldingRegister(addr = 1, length = 8, access = READ_ONLY) String label,
      @HoldingRegister(
              addr = 9,
              type = UINT16,
              scaleFactor = "currentSf",
              absent = 0xFFFF,
              unit = "A",
              access = READ_ONLY)
          double current,
      @HoldingRegister(
              addr = 10,
              type = UINT16,
              scaleFactor = "voltageSf",
              absent = 0xFFFF,
              unit = "V",
              access = READ_ONLY)
          double voltage,
      @HoldingRegister(
              addr = 11,
              type = UINT16,
              scaleFactor = "powerSf",
              absent = 0xFFFF,
              unit = "W",
              access = READ_ONLY)
          double power,
      @HoldingRegister(
              addr = 12,
              type = UINT32,
              scaleFactor = "energySf",
              absent = 0,
              unit = "Wh",
              access = READ_ONLY)
          double energy,
      @HoldingRegister(addr = 16, type = INT16, absent = 0x8000, unit = "°C", access = READ_ONLY)
          OptionalInt temperature,
      @HoldingRegister(addr = 17, access = READ_ONLY) OperatingState state) {}
}
