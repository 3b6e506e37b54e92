package io.typedmodbus.sample.demo;

import io.typedmodbus.device.Point;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Prints readings of any device as a table: a row for each field, a column for each reading. */
final class ValueTable {
  private ValueTable() {}

  static <M> String of(Point<M, M> device, List<M> readings) {
    List<String> header = new ArrayList<>(List.of("point"));
    for (int i = 1; i <= readings.size(); i++) {
      header.add(readings.size() == 1 ? "value" : "reading " + i);
    }
    header.add("unit");
    List<List<String>> rows = new ArrayList<>(List.of(header));
    addRows(device, readings, rows);
    return align(rows);
  }

  private static <M> void addRows(Point<M, ?> point, List<M> readings, List<List<String>> rows) {
    if (point.isBlock() && point.valueIn(readings.get(0)) != null) {
      point.parts().forEach(part -> addRows(part, readings, rows));
    } else if (!point.isBlock() && point.isReadable()) {
      List<String> row = new ArrayList<>(List.of(point.name()));
      readings.forEach(reading -> row.add(text(point.valueIn(reading))));
      row.add(point.unit());
      rows.add(row);
    }
  }

  private static String text(@Nullable Object value) {
    if (value instanceof Optional<?> optional) {
      return text(optional.orElse(null));
    }
    if (value instanceof OptionalInt optional) {
      return text(optional.isPresent() ? optional.getAsInt() : null);
    }
    if (value == null || (value instanceof Double number && number.isNaN())) {
      return "no value";
    }
    if (value instanceof Double number && Double.isFinite(number)) {
      return BigDecimal.valueOf(number).toPlainString();
    }
    // A device's text must not steer the terminal.
    return value.toString().replaceAll("\\p{C}", "?");
  }

  static String align(List<List<String>> rows) {
    StringBuilder table = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < row.size(); column++) {
        int at = column;
        int width = rows.stream().mapToInt(each -> each.get(at).length()).max().orElse(0);
        line.append(row.get(column)).append(" ".repeat(width + 2 - row.get(column).length()));
      }
      table.append(line.toString().stripTrailing()).append('\n');
    }
    return table.toString();
  }
}
