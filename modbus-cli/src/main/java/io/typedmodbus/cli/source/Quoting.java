package io.typedmodbus.cli.source;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Pattern;

/** Writes a table's text into source, where it must stay text. */
public final class Quoting {
  private static final Pattern GAP = Pattern.compile("[\\s\\p{Z}\\p{Cc}\\p{Cf}\\p{Cs}]+");

  private Quoting() {}

  private static String oneLine(String text) {
    return GAP.matcher(text).replaceAll(" ").strip();
  }

  public static String literal(String text) {
    return '"' + oneLine(text).replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  /** Javac would act on a backslash before a u even in a comment. */
  static String comment(String text) {
    return oneLine(text).replace("\\", "\\\\").replace("*/", "* /");
  }

  static String javadoc(String text) {
    return oneLine(text)
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("@", "&#64;")
        .replace("\\", "&#92;")
        .replace("*/", "&#42;/")
        .replace("/*", "/&#42;")
        .replaceAll("(^| )\\*", "$1&#42;");
  }

  /** Returns a number as a literal that stands for a double. */
  public static String number(BigDecimal value) {
    BigDecimal plain = value.stripTrailingZeros();
    boolean usual =
        plain.abs().compareTo(BigDecimal.valueOf(Integer.MAX_VALUE)) <= 0
            && plain.scale() - plain.precision() < 9;
    return usual ? plain.toPlainString() : Double.toString(plain.doubleValue());
  }

  /** Returns a number as a literal that stands for a long. */
  public static String hex(long pattern) {
    return "0x"
        + Long.toHexString(pattern).toUpperCase(Locale.ROOT)
        + (pattern >>> 31 == 0 ? "" : "L");
  }
}
