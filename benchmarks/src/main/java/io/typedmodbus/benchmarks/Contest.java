package io.typedmodbus.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;

/**
 * Measures contenders in short, interleaved rounds, so that the machine's drift meets all alike.
 */
final class Contest {
  private static final int ROUNDS = 20;
  private static final int WARM_UP_MILLIS = 1000;
  private static final int ROUND_MILLIS = 80;

  /** Returns requests a second. */
  interface Contender {
    double run(int millis) throws IOException;
  }

  private final Map<String, Series> rates = new LinkedHashMap<>();

  /** Adds rounds; it is called again with new processes. */
  void run(Map<String, Contender> contenders) throws IOException {
    List<String> order = new ArrayList<>(contenders.keySet());
    order.forEach(who -> rates.putIfAbsent(who, new Series()));
    Random random = new Random(1);
    for (int round = -1; round < ROUNDS; round++) {
      Collections.shuffle(order, random);
      for (String who : order) {
        double rate =
            requireNonNull(contenders.get(who)).run(round < 0 ? WARM_UP_MILLIS : ROUND_MILLIS);
        (round < 0 ? new Series() : of(who)).add(rate / 1000);
      }
    }
  }

  private Series of(String who) {
    return requireNonNull(rates.get(who));
  }

  /**
   * Returns a row: the first contender's rate in thousands a second, and each other's ratio to it.
   */
  String row(String name, List<String> columns) {
    Series reference = of(columns.get(0));
    return "| "
        + name
        + " | "
        + reference.format(0)
        + " | "
        + columns.stream()
            .skip(1)
            .map(
                who ->
                    rates.containsKey(who)
                        ? String.format(Locale.ROOT, "%.2f", of(who).over(reference).median())
                        : "")
            .collect(Collectors.joining(" | "))
        + " |";
  }
}
