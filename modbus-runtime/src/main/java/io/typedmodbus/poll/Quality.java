package io.typedmodbus.poll;

/** How far a polled value can be trusted. */
public enum Quality {
  /** The latest poll read it. */
  GOOD,
  /** The latest poll did not; this is the last good value, and still recent. */
  STALE,
  /** There is no recent value. */
  FAILED
}
