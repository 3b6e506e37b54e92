package io.typedmodbus.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Addresses from one to another, both included, in the device's {@link Numbering}. */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({})
public @interface Range {
  /** The first address. */
  int from();

  /** The last address. */
  int to();
}
