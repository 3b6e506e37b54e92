package io.typedmodbus.benchmarks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Repeated measurements of one thing. */
final class Series {
  private final List<Double> values = new ArrayList<>();

  void add(double value) {
    values.add(value);
  }

  double median() {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  /** Returns the ratio to another series in each round, which cancels the machine's drift. */
  Series over(Series other) {
    Series ratios = new Series();
    IntStream.range(0, values.size()).forEach(i -> ratios.add(values.get(i) / other.values.get(i)));
    return ratios;
  }

  /** Returns the median with the least and the greatest. */
  String format(int decimals) {
    String number = "%." + decimals + "f";
    return String.format(
        Locale.ROOT,
        number + " (" + number + "-" + number + ")",
        median(),
        Collections.min(values),
        Collections.max(values));
  }
}
