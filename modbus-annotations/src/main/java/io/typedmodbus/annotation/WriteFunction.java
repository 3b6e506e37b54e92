package io.typedmodbus.annotation;

/** Which function code a proxy writes with. */
public enum WriteFunction {
  /** 05 or 06 for one coil or register, 0x0F or 0x10 for several. */
  AUTO,
  /** Always 05 or 06. */
  SINGLE,
  /** Always 0x0F or 0x10. */
  MULTIPLE
}
