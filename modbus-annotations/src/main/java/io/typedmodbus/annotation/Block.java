package io.typedmodbus.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Places the mapped members of another class inside this one: once, or repeated for an array or a
 * {@code List}.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target({ElementType.FIELD, ElementType.METHOD})
public @interface Block {
  /**
   * Added to each address in the block. It is a distance, so no {@link Numbering} applies. It may
   * be left out only with {@link #after}.
   */
  int offset() default 0;

  /** The name of the block beside this one at whose end {@link #offset} begins to count. */
  String after() default "";

  /** How often the block repeats; with {@link #countFrom}, the most that it may. */
  int count() default 0;

  /**
   * The distance from one repetition to the next; the block's own extent when left out. In a
   * counted block with counted blocks inside, that extent follows their counts.
   */
  int stride() default 0;

  /** The name of the field that holds the number of repetitions. */
  String countFrom() default "";

  /**
   * In place of {@link #countFrom}, the name of a field that holds a length: the number of
   * addresses after that field, up to the end of the last repetition.
   */
  String lengthFrom() default "";
}
