package io.typedmodbus.cli.cell;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A list of codes, such as "0=Off; 1=On".
 *
 * @param areBits whether each is the number of a bit
 * @param lead the text before the list
 */
public record Codes(Map<Long, String> labels, boolean areBits, String lead) {
  private static final Pattern ENTRY =
      Pattern.compile(
          "(?i)(?:^|(?<=[\\s;,({|]))\"?(bit"
              + " ?|b)?(0x\\p{XDigit}{1,8}|\\d\\p{XDigit}{0,3}h|-?\\d{1,10})\"?"
              + " ?(?:=>|->|[=:\uFF1A]| [-\u2013] (?!\\d)|-(?= ?\\p{L}{2})) ?");
  // A list with a range or a catch-all leaves numbers that a program must still see.
  private static final Pattern OPEN_ENDED =
      Pattern.compile(
          "(?i)\\d ?(?:-|~|\\.\\.+|\u2026|to|bis) ?\\d+ ?[=:]|[<>]=? ?\\d+"
              + " ?[=:]|\\b(?:other|others|else|otherwise|sonst|andere)(?: values?)?"
              + " ?[=:]|\\.\\.\\.|\u2026");
  private static final Pattern TRIMMINGS = Pattern.compile("^[\\s\"]+|[\\s\",;|}.]+$");

  /** Returns null unless the cell lists at least that many distinct codes. */
  public static @Nullable Codes parse(String cell, int least) {
    String lines = cell.replaceAll("(?m)^(0x\\p{XDigit}{1,8}) (?=\\p{L})", "$1=");
    if (!lines.equals(cell)) {
      return parse(lines, least);
    }
    List<MatchResult> entries = ENTRY.matcher(cell).results().toList();
    if (entries.size() < least || OPEN_ENDED.matcher(cell).find()) {
      return null;
    }
    boolean areBits = entries.get(0).group(1) != null;
    boolean binary =
        !areBits
            && entries.size() > 1
            && entries.stream().allMatch(entry -> entry.group(2).matches("[01]{2,8}"))
            && entries.stream().anyMatch(entry -> entry.group(2).startsWith("0"));
    Map<Long, String> labels = new LinkedHashMap<>();
    for (int i = 0; i < entries.size(); i++) {
      MatchResult entry = entries.get(i);
      String label =
          TRIMMINGS
              .matcher(
                  cell.substring(
                      entry.end(),
                      i + 1 < entries.size() ? entries.get(i + 1).start() : cell.length()))
              .replaceAll("");
      if (label.isEmpty()
          || (entry.group(1) != null) != areBits
          || labels.put(binary ? Long.parseLong(entry.group(2), 2) : codeOf(entry.group(2)), label)
              != null) {
        // A number and a colon within a label, as in "1=Error 1: no power".
        return i > 0 && entry.group().contains(":") && entries.get(0).group().contains("=")
            ? parse(cell.replace(':', ' '), least)
            : null;
      }
    }
    return new Codes(
        labels,
        areBits,
        cell.substring(0, entries.get(0).start()).replaceFirst("[\\s({:,;]+$", ""));
  }

  private static long codeOf(String text) {
    String digits = text.replaceAll("(?i)^0x|h$", "");
    return Long.parseLong(digits, digits.length() < text.length() ? 16 : 10);
  }

  /** Returns whether these are only landmarks of a quantity, as in "0 = off, 100 = full speed". */
  public boolean areLandmarks() {
    LongSummaryStatistics codes =
        labels.keySet().stream().mapToLong(Long::longValue).summaryStatistics();
    return !areBits
        && ((labels.size() == 2 && codes.getMax() - codes.getMin() > 20)
            || lead.matches("(?s).*\\d ?(\\.\\.+|-|~|to|bis) ?\\d+"));
  }

  /** Returns whether the codes look like masks, several of which may be set at once. */
  public boolean areMasks() {
    return !areBits
        && labels.keySet().stream().filter(code -> code > 0).count() >= 4
        && labels.keySet().stream().allMatch(code -> Long.bitCount(code) <= 1);
  }
}
