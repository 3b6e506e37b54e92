package io.typedmodbus.cli.cell;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** Makes headers and cells comparable. */
public final class Words {
  private static final Pattern MARK = Pattern.compile("\\p{M}");
  private static final Pattern OTHER = Pattern.compile("[^a-z0-9]+");
  private static final Pattern HUMP = Pattern.compile("(?<=[a-z])(?=[A-Z])");
  private static final Pattern NOTHING =
      Pattern.compile("(?i)[-\u2013\u2014/_. ]*|n/?a|n\\.a\\.|none|null|keine?");

  private Words() {}

  /** Returns text in which letters have no accents, and umlauts are spelt out. */
  public static String ascii(String text) {
    if (text.chars().allMatch(each -> each < 0x80)) {
      return text;
    }
    String spelt =
        text.replace("ä", "ae")
            .replace("ö", "oe")
            .replace("ü", "ue")
            .replace("Ä", "Ae")
            .replace("Ö", "Oe")
            .replace("Ü", "Ue")
            .replace("ß", "ss");
    return MARK.matcher(Normalizer.normalize(spelt, Normalizer.Form.NFKD)).replaceAll("");
  }

  /** Returns the words in lower case, with one space between them. */
  public static String of(String text) {
    return OTHER
        .matcher(HUMP.matcher(ascii(text)).replaceAll(" ").toLowerCase(Locale.ROOT))
        .replaceAll(" ")
        .strip();
  }

  /** Returns only the letters and digits, in lower case. */
  public static String joined(String text) {
    return OTHER.matcher(ascii(text).toLowerCase(Locale.ROOT)).replaceAll("");
  }

  /** Returns whether a cell is empty, or has only a dash or the like. */
  public static boolean isNothing(String cell) {
    return NOTHING.matcher(cell).matches();
  }
}
