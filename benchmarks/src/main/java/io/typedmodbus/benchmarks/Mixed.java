package io.typedmodbus.benchmarks;

import static io.typedmodbus.annotation.DataType.INT16;
import static io.typedmodbus.annotation.DataType.UINT32;

import io.typedmodbus.annotation.HoldingRegister;

/** Ten registers as a real meter has them: scaled integers, a float, an enum, bits and a string. */
public class Mixed {
  enum Tariff {
    DAY,
    NIGHT
  }

  @HoldingRegister(addr = 0, type = INT16, scale = 0.1)
  double voltage = 230.1;

  @HoldingRegister(addr = 1, type = UINT32, scale = 0.01)
  double energy = 8123.45;

  @HoldingRegister(addr = 3)
  float frequency = 49.9f;

  @HoldingRegister(addr = 5)
  Tariff tariff = Tariff.NIGHT;

  @HoldingRegister(addr = 6, bit = 0)
  boolean running = true;

  @HoldingRegister(addr = 6, bit = 4, bitCount = 3)
  int phase = 2;

  @HoldingRegister(addr = 7, length = 3)
  String name = "M-17";
}
