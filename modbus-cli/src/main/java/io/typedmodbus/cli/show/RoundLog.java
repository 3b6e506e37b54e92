package io.typedmodbus.cli.show;

import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a line for each round, as CSV or JSON. A round that fails has its line too. */
public final class RoundLog {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSX", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private final Terminal terminal;
  private final boolean json;
  private final List<String> fields;
  private final String time;
  private final String error;
  private boolean failing;

  public RoundLog(Terminal terminal, boolean json, List<String> fields) {
    this.terminal = terminal;
    this.json = json;
    this.fields = fields;
    // No field's name has this sign.
    time = fields.contains("time") ? "#time" : "time";
    error = fields.contains("error") ? "#error" : "error";
    if (!json) {
      terminal.print(
          Csv.line(
              Stream.of(List.of(time), fields, List.of(error)).flatMap(List::stream).toList()));
    }
  }

  /** Returns whether anybody still reads the log. */
  public boolean add(Round round) {
    if (failing == round.failures().isEmpty()) {
      failing = !failing;
      terminal.tell(
          TIME.format(round.time())
              + " "
              + (failing ? round.failures().get(0) : "all fields are read again"));
    }
    Map<String, @Nullable Object> line = new LinkedHashMap<>();
    line.put(time, TIME.format(round.time()));
    fields.stream()
        .filter(field -> !json || round.values().containsKey(field))
        .forEach(field -> line.put(field, round.values().get(field)));
    if (failing || !json) {
      line.put(error, failing ? round.failures().get(0) : "");
    }
    return terminal.print(json ? Json.of(line, true) : Csv.line(line.values()));
  }
}
