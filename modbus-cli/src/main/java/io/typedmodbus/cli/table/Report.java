package io.typedmodbus.cli.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What an import has to tell: what it took and assumed, its warnings, and the rows that it left
 * out.
 */
public final class Report {
  private record Remark(int line, String text) {}

  private final Set<String> notes = new LinkedHashSet<>();
  private final List<Remark> remarks = new ArrayList<>();
  private int leftOut;

  public void note(String text) {
    notes.add(text);
  }

  void warn(int line, String text) {
    remarks.add(new Remark(line, "warning: " + text));
  }

  /** Hears of a row that is no register. */
  void skip(int line, String text) {
    remarks.add(new Remark(line, "skipped: " + text));
  }

  void leaveOut(int line, String reason) {
    remarks.add(new Remark(line, "left out: " + reason));
    leftOut++;
  }

  /** Returns the number of rows that could not be understood, or that overlap another. */
  public int leftOut() {
    return leftOut;
  }

  public List<String> lines() {
    return Stream.concat(
            notes.stream(),
            remarks.stream()
                .distinct()
                .sorted(Comparator.comparingInt(Remark::line))
                .map(remark -> "line " + remark.line + ": " + remark.text))
        .toList();
  }
}
