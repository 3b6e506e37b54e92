package io.typedmodbus.cli.cell;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Value = raw &times; factor + offset. */
public record Scale(BigDecimal factor, BigDecimal offset) {
  public static final Scale NONE = times(BigDecimal.ONE);

  private static final String N = "(" + Decimals.NUMBER + ")";
  private static final String TIMES = "[*x\u00D7]";
  private static final Pattern POWER =
      Pattern.compile("(?i)" + TIMES + "? ?10 ?(?:\\^|\\*\\*) ?\\(?([-+]?\\d{1,2})\\)?");
  private static final Pattern MULTIPLIED =
      Pattern.compile(
          "(?i)(?:(?:x|value|val|raw|wert)? ?"
              + TIMES
              + " ?"
              + N
              + "|"
              + N
              + " ?\\* ?(?:x|value|val|raw|wert)|scale(?:_int)?\\("
              + N
              + "\\))(?: ?([-+]) ?"
              + N
              + ")?");
  private static final Pattern DIVIDED =
      Pattern.compile(
          "(?i)(?:x|value|val|raw|wert|1)? ?[/:\u00F7] ?" + N + "(?: ?([-+]) ?" + N + ")?");
  private static final Pattern SHIFTED =
      Pattern.compile("(?i)\\(?(?:x|value|val|raw|wert) ?([-+]) ?" + N + "(?:\\) ?(.+))?");

  public static Scale times(BigDecimal factor) {
    return new Scale(factor.stripTrailingZeros(), BigDecimal.ZERO);
  }

  public static Scale over(BigDecimal divisor) {
    return times(BigDecimal.ONE.divide(divisor, new MathContext(17)));
  }

  /** Returns whether a cell gives the decimal places as SMA's tables do. */
  public static boolean isFixedPoint(String cell) {
    return cell.matches("FIX\\d|TEMP");
  }

  public boolean isNone() {
    return factor.compareTo(BigDecimal.ONE) == 0 && offset.signum() == 0;
  }

  public Scale plus(BigDecimal more) {
    return new Scale(factor, offset.add(more).stripTrailingZeros());
  }

  /** Returns this, followed by another. */
  public Scale then(Scale next) {
    return times(factor.multiply(next.factor)).plus(offset.multiply(next.factor).add(next.offset));
  }

  /**
   * Reads a cell that says which way it scales, such as "/10", "x*0.1" or "10^-2"; null for any
   * other.
   */
  public static @Nullable Scale ofFormula(String cell, Function<String, BigDecimal> numbers) {
    String text = cell.replaceFirst("^(?:[xy] ?)?= ?", "");
    Matcher power = POWER.matcher(text);
    Matcher multiplied = MULTIPLIED.matcher(text);
    Matcher divided = DIVIDED.matcher(text);
    Matcher shifted = SHIFTED.matcher(text);
    Scale scale = null;
    if (power.matches()) {
      scale = times(BigDecimal.ONE.scaleByPowerOfTen(Integer.parseInt(power.group(1))));
    } else if (multiplied.matches()) {
      String factor =
          IntStream.of(1, 2, 3)
              .mapToObj(multiplied::group)
              .filter(Objects::nonNull)
              .findFirst()
              .orElseThrow();
      scale = times(numbers.apply(factor)).plus(signed(multiplied, 4, numbers));
    } else if (divided.matches() && numbers.apply(divided.group(1)).signum() != 0) {
      scale = over(numbers.apply(divided.group(1))).plus(signed(divided, 2, numbers));
    } else if (shifted.matches()) {
      Scale rest = shifted.group(3) == null ? NONE : ofFormula(shifted.group(3), numbers);
      scale = rest == null ? null : NONE.plus(signed(shifted, 1, numbers)).then(rest);
    }
    return scale == null || scale.factor.signum() == 0 ? null : scale;
  }

  private static BigDecimal signed(Matcher match, int group, Function<String, BigDecimal> numbers) {
    if (match.group(group) == null) {
      return BigDecimal.ZERO;
    }
    BigDecimal number = numbers.apply(match.group(group + 1));
    return match.group(group).equals("-") ? number.negate() : number;
  }
}
