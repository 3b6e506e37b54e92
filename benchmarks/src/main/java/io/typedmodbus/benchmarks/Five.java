package io.typedmodbus.benchmarks;

import io.typedmodbus.annotation.HoldingRegister;

/** The ten registers that every request asks for. */
public class Five {
  @HoldingRegister(addr = 0)
  float voltage = 230.1f;

  @HoldingRegister(addr = 2)
  float current = 3.5f;

  @HoldingRegister(addr = 4)
  float power = 805.4f;

  @HoldingRegister(addr = 6)
  float frequency = 49.9f;

  @HoldingRegister(addr = 8)
  float energy = 8.6f;
}
