package io.typedmodbus.processor.model;

import com.palantir.javapoet.TypeName;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;

/** The spellings of a name. None depends on the locale. */
public final class Names {
  private static final Pattern WORD_BOUNDARY =
      Pattern.compile("(?<=[\\p{Ll}\\p{Nd}])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})");
  private static final Pattern QUALIFIER = Pattern.compile("(?:\\p{javaJavaIdentifierPart}+\\.)+");

  private Names() {}

  public static String capitalize(String name) {
    return withFirst(name, Character::toUpperCase);
  }

  public static String decapitalize(String name) {
    return withFirst(name, Character::toLowerCase);
  }

  private static String withFirst(String name, IntUnaryOperator change) {
    int first = name.codePointAt(0);
    return Character.toString(change.applyAsInt(first))
        + name.substring(Character.charCount(first));
  }

  /** Turns "voltageL1" into "VOLTAGE_L1". */
  public static String constant(String name) {
    return WORD_BOUNDARY.matcher(name).replaceAll("_").toUpperCase(Locale.ROOT);
  }

  /** Returns a type without its packages. */
  public static String simple(TypeName type) {
    return QUALIFIER.matcher(type.toString()).replaceAll("");
  }

  /** Returns a number without a needless fraction. */
  public static String number(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  public static String oneLine(String text) {
    return text.replaceAll("[\\s\\p{Cc}\\p{Zl}\\p{Zp}]+", " ").strip();
  }
}
