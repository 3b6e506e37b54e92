package io.typedmodbus.annotation;

/** The order of a value's bytes on the wire, where A is the most significant. */
public enum Endianness {
  /** AB, ABCD, ABCDEFGH: the order of the specification. */
  BIG_ENDIAN,
  /** AB, CDAB, GHEFCDAB: the low register first. Text is unchanged. */
  WORD_SWAPPED,
  /** BA, BADC, BADCFEHG: the bytes of each register exchanged, in text too. */
  BYTE_SWAPPED,
  /** BA, DCBA, HGFEDCBA. Text has the bytes of each register exchanged. */
  LITTLE_ENDIAN
}
