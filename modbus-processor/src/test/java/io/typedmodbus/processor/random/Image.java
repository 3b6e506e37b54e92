package io.typedmodbus.processor.random;

import io.typedmodbus.pdu.Table;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** The contents of a device's four tables. */
final class Image {
  private final Map<Table, int[]> tables = new EnumMap<>(Table.class);

  Image(Function<Table, int[]> contents) {
    for (Table table : Table.values()) {
      tables.put(table, contents.apply(table));
    }
  }

  static boolean holdsBits(Table table) {
    return table == Table.COILS || table == Table.DISCRETE_INPUTS;
  }

  int[] of(Table table) {
    return tables.get(table);
  }

  Image copy() {
    return new Image(table -> of(table).clone());
  }

  List<String> differencesFrom(Image expected) {
    List<String> differences = new ArrayList<>();
    tables.forEach(
        (table, actual) -> {
          for (int i = 0; i < actual.length; i++) {
            if (actual[i] != expected.of(table)[i]) {
              differences.add(
                  "%s %d is %04X, not %04X".formatted(table, i, actual[i], expected.of(table)[i]));
            }
          }
        });
    return differences;
  }
}
