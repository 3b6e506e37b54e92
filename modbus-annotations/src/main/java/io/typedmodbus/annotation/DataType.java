package io.typedmodbus.annotation;

/** How the bits in one or more registers stand for a value. */
public enum DataType {
  /** Inferred from the Java type; a compile error where several readings make sense. */
  AUTO,
  /** One register, two's complement. */
  INT16,
  /** One register, 0 to 65535. */
  UINT16,
  /** Two registers, two's complement. */
  INT32,
  /** Two registers, unsigned; needs a {@code long}. */
  UINT32,
  /** Four registers, two's complement. */
  INT64,
  /** Four registers, unsigned; needs a {@link java.math.BigInteger}. */
  UINT64,
  /** Two registers, IEEE 754 single precision. */
  FLOAT32,
  /** Four registers, IEEE 754 double precision. */
  FLOAT64,
  /** One register, four decimal digits. */
  BCD16,
  /** Two registers, eight decimal digits. */
  BCD32,
  /** Four registers, sixteen decimal digits. */
  BCD64,
  /** One register: the top bit is the sign and the rest the magnitude. */
  SIGN_MAGNITUDE16,
  /** Two registers: the top bit is the sign and the rest the magnitude. */
  SIGN_MAGNITUDE32,
  /** Four registers: the top bit is the sign and the rest the magnitude. */
  SIGN_MAGNITUDE64,
  /** Text, two bytes a register. */
  STRING,
  /** Uninterpreted bytes, two a register. */
  BYTES,
  /**
   * One byte of a register, two's complement: the low one, or with {@code bit = 8} the high one.
   */
  INT8,
  /** One byte of a register, 0 to 255: the low one, or with {@code bit = 8} the high one. */
  UINT8,
  /** Three registers, two's complement. */
  INT48,
  /** Three registers, unsigned. */
  UINT48,
  /** One register, IEEE 754 half precision. */
  FLOAT16,
  /** Two registers, each a digit from 0 to 9999 in base 10,000. */
  MOD10K32,
  /** Three registers, each a digit from 0 to 9999 in base 10,000. */
  MOD10K48,
  /** Four registers, each a digit from 0 to 9999 in base 10,000. */
  MOD10K64
}
