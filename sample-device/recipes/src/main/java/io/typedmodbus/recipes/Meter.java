package io.typedmodbus.recipes;

import static io.typedmodbus.annotation.DataType.FLOAT32;
import static io.typedmodbus.annotation.DataType.UINT32;
import static io.typedmodbus.annotation.Endianness.BIG_ENDIAN;
import static io.typedmodbus.annotation.Endianness.WORD_SWAPPED;

import io.typedmodbus.annotation.Coil;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.InputRegister;

/** The README's meter. */
public class Meter {
  @HoldingRegister(addr = 0, type = FLOAT32, order = BIG_ENDIAN, unit = "V")
  float voltage;

  @InputRegister(addr = 0, type = UINT32, order = WORD_SWAPPED, scale = 0.001)
  double current;

  @Coil(addr = 0)
  boolean relay;
}
