package io.typedmodbus.processor.model;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A field's Java type, taken apart.
 *
 * @param element the type inside any array, list or optional
 * @param primitive whether that type is primitive, and so cannot be null
 * @param enumType for an enum or a set of one
 */
public record JavaType(
    Kind kind, Wrapper wrapper, TypeName element, boolean primitive, @Nullable EnumType enumType) {
  public enum Kind {
    BOOLEAN,
    BYTE,
    SHORT,
    INT,
    LONG,
    BIG_INTEGER,
    FLOAT,
    DOUBLE,
    BIG_DECIMAL,
    INSTANT,
    CLOCK,
    ENUM,
    ENUM_SET,
    SET,
    STRING,
    BYTES,
    CUSTOM;

    public boolean isWhole() {
      return compareTo(BYTE) >= 0 && compareTo(BIG_INTEGER) <= 0;
    }

    public boolean isFractional() {
      return this == FLOAT || this == DOUBLE || this == BIG_DECIMAL;
    }

    public boolean isSet() {
      return this == ENUM_SET || this == SET;
    }
  }

  public enum Wrapper {
    NONE,
    OPTIONAL,
    PRIMITIVE_OPTIONAL,
    ARRAY,
    LIST
  }

  /**
   * An enum.
   *
   * @param codes by constant, in order of code
   * @param explicit whether the codes are stated, and not ordinals
   */
  public record EnumType(
      ClassName type, Map<String, Long> codes, boolean explicit, @Nullable String fallback) {}

  public boolean isSequence() {
    return wrapper == Wrapper.ARRAY || wrapper == Wrapper.LIST;
  }
}
