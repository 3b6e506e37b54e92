package io.typedmodbus.cli.cell;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Reads the numbers of one column, which may have decimal commas or separators of thousands. */
public final class Decimals {
  /** Matches a number as it stands within a cell. */
  public static final String NUMBER =
      "[-+\u2212\u2013]?(?:\\d{1,3}(?:[.,' ]\\d{3}){2,4}|\\d{1,3}(?:[.,'"
          + " ]\\d{3})+[.,]\\d{1,18}|\\d{1,3}['"
          + " ]\\d{3}|\\d{1,18}(?:[.,]\\d{1,50})?|[.,]\\d{1,18})(?:[eE][-+]?\\d{1,2})?";

  private static final Pattern ANY = Pattern.compile(NUMBER);
  private static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([.,])\\d{3}(\\1\\d{3})+");

  private final boolean points;
  private final boolean commas;
  private final boolean wholes;

  /** Learns from all cells of the column which sign is the decimal one. */
  public Decimals(List<String> column) {
    List<String> clear =
        column.stream()
            .flatMap(cell -> ANY.matcher(cell).results())
            .map(MatchResult::group)
            .filter(
                number ->
                    !AMBIGUOUS.matcher(number).matches() && !GROUPED.matcher(number).matches())
            .distinct()
            .toList();
    points = clear.stream().anyMatch(number -> number.lastIndexOf('.') > number.lastIndexOf(','));
    commas = clear.stream().anyMatch(number -> number.lastIndexOf(',') > number.lastIndexOf('.'));
    wholes = !clear.isEmpty();
  }

  public static boolean isNumber(String cell) {
    return ANY.matcher(cell).matches();
  }

  /** Returns a {@link #NUMBER}'s value, with a warning where it could have another. */
  public BigDecimal valueOf(String text, Consumer<String> warn) {
    String number = text.replace('\u2212', '-').replace('\u2013', '-').replaceAll("[' ]", "");
    int last = Math.max(number.lastIndexOf('.'), number.lastIndexOf(','));
    boolean groups = GROUPED.matcher(number).matches();
    boolean doubt = false;
    if (AMBIGUOUS.matcher(number).matches()) {
      boolean seenAsDecimal = number.charAt(last) == '.' ? points : commas;
      groups = !seenAsDecimal && wholes;
      doubt = points == commas && !(number.charAt(last) == '.' && !groups);
    }
    BigDecimal value =
        new BigDecimal(
                groups || last < 0
                    ? number.replaceAll("[.,]", "")
                    : number.substring(0, last).replaceAll("[.,]", "")
                        + "."
                        + number.substring(last + 1))
            .stripTrailingZeros();
    if (doubt) {
      warn.accept(
          "\""
              + text
              + "\" was read as "
              + value.toPlainString()
              + ", but its separator could mean either");
    }
    return value;
  }
}
