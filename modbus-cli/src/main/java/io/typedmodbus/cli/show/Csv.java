package io.typedmodbus.cli.show;

import java.util.Collection;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/** Values as CSV, in which no text is a formula. */
public final class Csv {
  // Where the list separator is a semicolon, a spreadsheet starts a new cell after one.
  private static final Pattern FORMULA = Pattern.compile("(^|;)(?=[\\s\"]*[=+@-])");

  private Csv() {}

  /** Returns a line, with an empty cell for a value that is missing. */
  public static String line(Collection<?> values) {
    return values.stream().map(Csv::cell).collect(Collectors.joining(",", "", "\n"));
  }

  private static String cell(@Nullable Object value) {
    if (value == null || value instanceof Number) {
      return value == null ? "" : Text.of(value);
    }
    String text = FORMULA.matcher(Text.of(value)).replaceAll("$1'");
    return text.matches("[^\",;]*")
        ? text
        : CSVFormat.RFC4180.builder().setQuoteMode(QuoteMode.ALL).get().format(text);
  }
}
