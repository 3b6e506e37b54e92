package io.typedmodbus.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Maps a {@code boolean} or {@code boolean[]} to coils, which a master reads and writes. */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.FIELD, ElementType.METHOD})
public @interface Coil {
  /** The address, in the device's {@link Numbering}. */
  int addr();

  /** The elements of a {@code boolean[]}. */
  int length() default 0;

  /** Marks a field that some firmware lacks: exception 02 then gives no value, and no failure. */
  boolean optional() default false;

  /** Marks a second view of addresses that another field maps; a register map serves the other. */
  boolean alias() default false;

  /** What a master may do with the value. */
  Access access() default Access.READ_WRITE;

  /** The function that writes the value; the device's when left out. */
  WriteFunction writeFunction() default WriteFunction.AUTO;
}
