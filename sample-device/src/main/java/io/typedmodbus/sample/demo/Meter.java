package io.typedmodbus.sample.demo;

import static io.typedmodbus.annotation.DataType.FLOAT32;
import static io.typedmodbus.annotation.DataType.UINT32;
import static io.typedmodbus.annotation.Endianness.BIG_ENDIAN;
import static io.typedmodbus.annotation.Endianness.WORD_SWAPPED;

import io.typedmodbus.annotation.Coil;
import io.typedmodbus.annotation.DiscreteInput;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.InputRegister;

/** The demo's own device. */
public class Meter {
  @HoldingRegister(addr = 0, type = FLOAT32, order = BIG_ENDIAN, unit = "V")
  float voltage = 230;

  /** The current above which the alarm is raised. */
  @HoldingRegister(addr = 2, type = FLOAT32, min = 0, max = 100, unit = "A")
  float currentLimit = 16;

  @InputRegister(addr = 0, type = UINT32, order = WORD_SWAPPED, scale = 0.001, unit = "A")
  double current;

  @InputRegister(addr = 2, type = UINT32, scale = 0.01, unit = "Wh")
  double energy;

  /** Switches the load on. */
  @Coil(addr = 0)
  boolean relay;

  @DiscreteInput(addr = 0)
  boolean alarm;

  private int ticks;

  /** Moves the values on by a tenth of a second. */
  synchronized void tick() {
    ticks++;
    voltage = Math.round(2300 + 20 * Math.sin(ticks / 5.0)) / 10f;
    current = (relay ? 12 : 0.2) * (1 + 0.1 * Math.cos(ticks / 3.0));
    energy = (energy + voltage * current / 36_000) % 40_000_000;
    alarm = current > currentLimit;
  }
}
