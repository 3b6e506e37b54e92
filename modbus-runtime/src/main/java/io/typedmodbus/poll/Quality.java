package io.typedmodbus.poll;

/** How far a polled value can be trusted. */
public enum Quality {
  /** The latest round read it, and the next is not overdue. */
  GOOD,
  /** The latest round failed or is overdue; this is the last good value, and still recent. */
  STALE,
  /** There is no recent value. */
  FAILED
}
