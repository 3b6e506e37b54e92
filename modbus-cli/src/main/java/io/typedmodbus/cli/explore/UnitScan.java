package io.typedmodbus.cli.explore;

import io.typedmodbus.ModbusException;
import io.typedmodbus.cli.show.Progress;
import io.typedmodbus.cli.show.Text;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Table;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Describes one unit: what it calls itself, and what can be read. It only reads. */
public final class UnitScan {
  private static final List<Table> TABLES =
      List.of(Table.HOLDING_REGISTERS, Table.INPUT_REGISTERS, Table.COILS, Table.DISCRETE_INPUTS);
  private static final List<String> OBJECTS =
      List.of(
          "vendor", "product code", "revision", "URL", "product name", "model name", "application");
  private static final int WIDEST_STRIDE = 1024;

  private final ModbusUnit unit;
  private final Progress progress;
  private final long deadline;
  private final int first;
  private final int last;
  private final List<RangeFinder> finders;

  public UnitScan(ModbusUnit unit, int first, int last, Duration budget, Progress progress) {
    this.unit = unit;
    this.progress = progress;
    this.first = first;
    this.last = last;
    this.deadline = System.nanoTime() + budget.toNanos();
    this.finders =
        TABLES.stream()
            .map(table -> new RangeFinder(unit, table, first, last, this::isInTime))
            .toList();
  }

  private boolean isInTime() {
    return System.nanoTime() - deadline < 0;
  }

  public String describe() {
    int stride = sample();
    List<List<String>> rows = identification();
    finders.forEach(
        finder ->
            rows.add(
                List.of(
                    finder.table.name().toLowerCase(Locale.ROOT).replace('_', ' '),
                    finder.result())));
    int unanswered = finders.stream().mapToInt(RangeFinder::unanswered).sum();
    return "Unit "
        + unit.id()
        + "\n"
        + Text.align(rows).indent(2)
        + (stride == 1
            ? ""
            : "  "
                + (stride == 0
                    ? "Only some usual addresses were tried"
                    : "Ranges shorter than " + stride + " may have been missed")
                + "; see --seconds and --range.\n")
        + (unanswered == 0
            ? ""
            : "  "
                + unanswered
                + " reads got no answer, and count as refused; a slow device needs ?timeout=2s.\n");
  }

  /**
   * Tries the usual addresses, then all with ever finer strides. Returns the finest that it
   * finished, or 0.
   */
  private int sample() {
    IntStream usual =
        Stream.of(
                IntStream.of(first, 1, 2, 30_000, 30_001, 40_000, 40_001),
                multiples(10, 10),
                multiples(100, 10),
                multiples(1000, 10),
                multiples(0x100, 16),
                multiples(0x1000, 16),
                multiples(10_000, 7))
            .flatMapToInt(each -> each);
    if (!sampleAll(usual, "usual addresses")) {
      return 0;
    }
    for (int stride = WIDEST_STRIDE; stride >= 1; stride /= 2) {
      // Most devices have their registers near the start.
      IntStream near = multiples(Math.max(1, stride / 128), 256).map(address -> address + first);
      if (!sampleAll(
          IntStream.concat(near, multiples(stride, last / stride + 1)), "stride " + stride)) {
        return stride == WIDEST_STRIDE ? 0 : 2 * stride;
      }
    }
    return 1;
  }

  private static IntStream multiples(int of, int count) {
    return IntStream.range(0, count).map(i -> i * of);
  }

  private boolean sampleAll(IntStream addresses, String label) {
    for (int address : addresses.toArray()) {
      if (!isInTime()) {
        return false;
      }
      progress.show(
          () ->
              "Unit "
                  + unit.id()
                  + ": "
                  + label
                  + ", at "
                  + address
                  + "; up to "
                  + TimeUnit.NANOSECONDS.toSeconds(deadline - System.nanoTime())
                  + " s left");
      finders.forEach(finder -> finder.sample(address));
    }
    return true;
  }

  private List<List<String>> identification() {
    List<List<String>> rows = new ArrayList<>();
    ask(() -> unit.readDeviceIdentification(2))
        .or(() -> ask(() -> unit.readDeviceIdentification(1)))
        .ifPresent(
            objects ->
                objects
                    .ids()
                    .forEach(
                        id ->
                            rows.add(
                                List.of(
                                    id < OBJECTS.size() ? OBJECTS.get(id) : "object " + id,
                                    objects.text(id).orElse("")))));
    ask(unit::reportServerId)
        .ifPresent(
            bytes ->
                rows.add(
                    List.of(
                        "server id",
                        Text.of(bytes)
                            + " \""
                            + new String(bytes, StandardCharsets.ISO_8859_1)
                                .replaceAll("[^ -~]", ".")
                            + '"')));
    return rows;
  }

  private static <T> Optional<T> ask(Supplier<T> question) {
    try {
      return Optional.of(question.get());
    } catch (ModbusException unsupported) {
      return Optional.empty();
    }
  }
}
