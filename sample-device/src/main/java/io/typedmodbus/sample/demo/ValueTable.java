package io.typedmodbus.sample.demo;

import io.typedmodbus.cli.show.Text;
import io.typedmodbus.device.Point;
import java.util.ArrayList;
import java.util.List;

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
    return Text.align(rows);
  }

  private static <M> void addRows(Point<M, ?> point, List<M> readings, List<List<String>> rows) {
    if (point.isBlock() && point.valueIn(readings.get(0)) != null) {
      point.parts().forEach(part -> addRows(part, readings, rows));
    } else if (!point.isBlock() && point.isReadable()) {
      List<String> row = new ArrayList<>(List.of(point.name()));
      readings.forEach(reading -> row.add(Text.of(point.valueIn(reading))));
      row.add(point.unit());
      rows.add(row);
    }
  }
}
