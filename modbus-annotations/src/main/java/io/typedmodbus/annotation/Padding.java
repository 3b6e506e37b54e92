package io.typedmodbus.annotation;

/** What fills the registers that a string does not need. */
public enum Padding {
  /** Zero bytes. */
  NUL,
  /** Spaces, which reading removes again. */
  SPACE
}
