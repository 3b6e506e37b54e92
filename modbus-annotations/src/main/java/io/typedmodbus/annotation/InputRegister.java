package io.typedmodbus.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Maps a field, record component or getter to input registers, which a master only reads. */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.FIELD, ElementType.METHOD})
public @interface InputRegister {
  /** The address, in the device's {@link Numbering}. */
  int addr();

  /** The type on the wire; of one element, for an array. */
  DataType type() default DataType.AUTO;

  /** The byte order; the device's when left out. */
  Endianness order() default Endianness.BIG_ENDIAN;

  /**
   * Value = raw &times; scale + offset, computed in decimal. Writing rounds to the nearest step.
   */
  double scale() default 1;

  /** Added after scaling. */
  double offset() default 0;

  /** The name of the field that holds this one's power of ten, here or in an enclosing block. */
  String scaleFactor() default "";

  /**
   * Raw bit patterns that mean "no value", matched before scaling. They read as {@code null}, an
   * empty {@code Optional} or NaN, and those are written as the first pattern.
   */
  long[] absent() default {};

  /** The registers of a string, a {@code byte[]} or a codec's value; the elements of an array. */
  int length() default 0;

  /** The lowest bit of a flag or bit range inside the value; 0 is the least significant. */
  int bit() default -1;

  /** The bits in the range that starts at {@link #bit}. */
  int bitCount() default 1;

  /** The least value that the device documents, in engineering units. */
  double min() default Double.NEGATIVE_INFINITY;

  /** The greatest value that the device documents, in engineering units. */
  double max() default Double.POSITIVE_INFINITY;

  /** A label such as "kWh". */
  String unit() default "";

  /** A {@link RegisterCodec} that converts the value. */
  Class<?> codec() default void.class;

  /** The character set of a string. */
  String charset() default "UTF-8";

  /** What fills the rest of a string. */
  Padding padding() default Padding.NUL;

  /** Marks a second view of addresses that another field maps; a register map serves the other. */
  boolean alias() default false;

  /** Always {@link Access#READ_ONLY}; any other is a compile error. */
  Access access() default Access.READ_ONLY;
}
