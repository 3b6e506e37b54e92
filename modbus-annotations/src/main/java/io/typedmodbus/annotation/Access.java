package io.typedmodbus.annotation;

/** What a master may do with a value. */
public enum Access {
  /** Read it and write it. */
  READ_WRITE,
  /** Only read it: the proxy has no write method, and the register map refuses writes. */
  READ_ONLY,
  /** Only write it: no read ever touches its addresses. */
  WRITE_ONLY
}
