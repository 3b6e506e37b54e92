package io.typedmodbus.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The raw patterns that mean "no value" in all of a device's fields of one type. */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({})
public @interface Absent {
  /** The type on the wire. */
  DataType type();

  /** The patterns, as in {@link HoldingRegister#absent}. */
  long[] value();
}
