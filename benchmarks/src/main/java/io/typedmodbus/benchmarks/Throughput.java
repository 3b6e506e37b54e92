package io.typedmodbus.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Function 03 with 10 registers on loopback, each side against the bare socket. */
final class Throughput {

  private static final int FORKS = 3;
  private static final int ROUNDS = 5;
  private static final int WARM_UP_MILLIS = 2500;
  private static final int ROUND_MILLIS = 400;

  private record Scenario(
      String name, boolean ofSlave, int inFlight, int connections, String reference) {}

  static final Throughput LIBRARIES =
      new Throughput(
          List.of("floor", "floor with deadlines", "ours", "j2mod", "digitalpetri"),
          "ours",
          List.of(
              new Scenario("slave, one at a time", true, 1, 1, "floor"),
              new Scenario("slave, 16 in flight", true, 16, 1, "j2mod"),
              new Scenario("slave, 64 connections", true, 1, 64, "j2mod"),
              new Scenario("master, one at a time", false, 1, 1, "floor"),
              new Scenario("master, 16 in flight", false, 16, 1, "digitalpetri")));

  /** Each second way of driving, beside the library without it. */
  static final Throughput SHORTCUTS =
      new Throughput(
          List.of("floor", "shortcut", "no shortcut"),
          "shortcut",
          List.of(
              new Scenario("handlers on the loop, one at a time", true, 1, 1, "no shortcut"),
              new Scenario("handlers on the loop, 64 connections", true, 1, 64, "no shortcut"),
              new Scenario("a lone caller waits on its socket", false, 1, 1, "no shortcut")));

  private final List<String> contenders;
  private final String subject;
  private final List<Scenario> scenarios;

  private Throughput(List<String> contenders, String subject, List<Scenario> scenarios) {
    this.contenders = contenders;
    this.subject = subject;
    this.scenarios = scenarios;
  }

  void run() throws IOException {
    Map<Scenario, Map<String, Series>> results = new LinkedHashMap<>();
    // A JVM keeps its luck in compilation and placement, so several of each are measured.
    for (int fork = 0; fork < FORKS; fork++) {
      Map<String, Child> slaves = new HashMap<>();
      Map<String, Child> masters = new HashMap<>();
      try {
        for (String who : contenders) {
          slaves.put(who, new Child(SlaveProcess.class, who));
          masters.put(who, new Child(MasterProcess.class, who));
        }
        for (Scenario scenario : scenarios) {
          measure(
              scenario,
              slaves,
              masters,
              results.computeIfAbsent(scenario, unused -> new HashMap<>()));
        }
      } finally {
        Stream.concat(slaves.values().stream(), masters.values().stream()).forEach(Child::close);
      }
    }
    System.out.println(
        "| thousands a second | "
            + String.join(" | ", contenders)
            + " | ratio |\n|"
            + " --- |".repeat(contenders.size() + 2));
    results.forEach(this::print);
  }

  private void measure(
      Scenario scenario,
      Map<String, Child> slaves,
      Map<String, Child> masters,
      Map<String, Series> results)
      throws IOException {
    List<String> order = new ArrayList<>(contenders);
    order.removeIf(who -> who.equals("j2mod") && !scenario.ofSlave && scenario.inFlight > 1);
    for (int round = -1; round < ROUNDS; round++) {
      for (String who : order) {
        Child slave = requireNonNull(slaves.get(scenario.ofSlave ? who : "floor"));
        Child master = requireNonNull(masters.get(scenario.ofSlave ? "floor" : who));
        double rate =
            master.number(
                slave.ask("port")
                    + " "
                    + scenario.inFlight
                    + " "
                    + scenario.connections
                    + " "
                    + (round < 0 ? WARM_UP_MILLIS : ROUND_MILLIS));
        if (round >= 0) {
          results.computeIfAbsent(who, unused -> new Series()).add(rate / 1000);
        }
      }
      Collections.rotate(order, 1);
    }
  }

  private void print(Scenario scenario, Map<String, Series> results) {
    String rates =
        contenders.stream()
            .map(
                who ->
                    Optional.ofNullable(results.get(who))
                        .map(series -> series.format(0))
                        .orElse("cannot"))
            .collect(Collectors.joining(" | "));
    Series ratio =
        requireNonNull(results.get(subject)).over(requireNonNull(results.get(scenario.reference)));
    System.out.println(
        "| "
            + scenario.name
            + " | "
            + rates
            + " | "
            + ratio.format(2)
            + " x "
            + scenario.reference
            + " |");
  }

  /** Counts all that both processes allocate, connecting included, while one float is read. */
  static void allocation() throws IOException {
    try (Child slave = new Child(SlaveProcess.class, "ours");
        Child master = new Child(MasterProcess.class, "one-field")) {
      String command = slave.ask("port") + " 1 1 5000";
      master.ask(command);
      double slaveBefore = slave.number("allocated");
      double masterBefore = master.number("allocated");
      double requests = 5 * master.number(command);
      System.out.printf(
          Locale.ROOT,
          "bytes a request: master %.1f, slave %.1f%n",
          (master.number("allocated") - masterBefore) / requests,
          (slave.number("allocated") - slaveBefore) / requests);
    }
  }
}
