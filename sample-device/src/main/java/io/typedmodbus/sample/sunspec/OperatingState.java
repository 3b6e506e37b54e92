package io.typedmodbus.sample.sunspec;

import io.typedmodbus.annotation.Code;
import io.typedmodbus.annotation.Fallback;

/** What an inverter, or one of its inputs, is doing. */
public enum OperatingState {
  @Code(1)
  OFF,
  @Code(2)
  SLEEPING,
  @Code(3)
  STARTING,
  @Code(4)
  MPPT,
  @Code(5)
  THROTTLED,
  @Code(6)
  SHUTTING_DOWN,
  @Code(7)
  FAULT,
  @Code(8)
  STANDBY,
  @Code(9)
  TEST,
  @Fallback
  UNKNOWN
}
