package io.typedmodbus.cli.cell;

import java.math.BigDecimal;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A unit, which may have its scale in it, as "0.1 V" does.
 *
 * @param unclear whether it has a number that may be a scale
 */
public record UnitCell(String label, Scale scale, boolean unclear) {
  private static final int LONGEST_LABEL = 24;
  private static final String N = "(" + Decimals.NUMBER + ")";
  private static final String LABEL =
      "(?!to |bis )([^\\d.,/^*~=:;\\s\u2013\u2026-][^*\u00D7=:;]{0,23})";
  private static final Pattern STEP = Pattern.compile("[*x\u00D7]? ?" + N + " ?" + LABEL + "?");
  private static final Pattern FRACTION = Pattern.compile("1 ?/ ?(\\d{1,9}) ?" + LABEL + "?");
  private static final Pattern DIVIDED = Pattern.compile("([^\\d/]{1,12}?) ?/ ?(10{1,6})");
  private static final Pattern FINE =
      Pattern.compile("([^\\d*\u00D7(]{1,12}?) ?(?:[*\u00D7(]| x) ?(0[.,]\\d{1,9})\\)?");
  private static final Pattern STRAY_NUMBER =
      Pattern.compile(
          "^(?!1/\\D)[-+.,]?\\d|(?:[*\u00D7/(]|\\bx) ?\\d[\\d.,]*\\)?$|10\\^| \\d[\\d.,]*$");
  private static final Pattern NO_UNIT =
      Pattern.compile(
          "(?i)enum(eration)?|ascii|string|text|bool(ean)?|bitmap|(\\d+[- ]?)?(bits?|bytes?)|hex|.*"
              + " / .*");

  public static UnitCell parse(String cell, Function<String, BigDecimal> numbers) {
    String text = cell.replaceFirst("^\\[(.*)]$", "$1");
    Matcher step = STEP.matcher(text);
    Matcher fraction = FRACTION.matcher(text);
    Matcher divided = DIVIDED.matcher(text);
    Matcher fine = FINE.matcher(text);
    if (Words.isNothing(text) || NO_UNIT.matcher(text).matches()) {
      return new UnitCell("", Scale.NONE, false);
    } else if (fraction.matches() && Integer.parseInt(fraction.group(1)) > 0) {
      return new UnitCell(
          Objects.toString(fraction.group(2), ""),
          Scale.over(new BigDecimal(fraction.group(1))),
          false);
    } else if (step.matches()
        && numbers.apply(step.group(1)).signum() > 0
        && !step.group(1).matches("0\\d.*")) {
      BigDecimal factor = numbers.apply(step.group(1));
      String label = Objects.toString(step.group(2), "");
      // As in "24h" and "1000 imp/kWh".
      boolean counts =
          factor.compareTo(BigDecimal.ONE) > 0 && (text.matches("24 ?h") || label.contains("/"));
      return counts
          ? new UnitCell(text, Scale.NONE, true)
          : new UnitCell(label, Scale.times(factor), false);
    } else if (divided.matches()) {
      return new UnitCell(divided.group(1), Scale.over(new BigDecimal(divided.group(2))), false);
    } else if (fine.matches() && numbers.apply(fine.group(2)).signum() > 0) {
      return new UnitCell(fine.group(1), Scale.times(numbers.apply(fine.group(2))), false);
    }
    boolean isLabel = text.length() <= LONGEST_LABEL && !text.matches("(?s).*[=\n].*");
    return new UnitCell(
        isLabel ? text : "", Scale.NONE, isLabel && STRAY_NUMBER.matcher(text).find());
  }
}
