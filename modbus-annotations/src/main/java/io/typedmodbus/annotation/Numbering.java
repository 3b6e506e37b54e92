package io.typedmodbus.annotation;

/** How a device's manual writes addresses. It is never guessed from their size. */
public enum Numbering {
  /** As on the wire, from 0. */
  ZERO_BASED,
  /** From 1: register 1 is address 0 on the wire. */
  ONE_BASED,
  /** The table's digit, then a number from 1: 40001 and 400001 are holding register 0. */
  MODICON
}
