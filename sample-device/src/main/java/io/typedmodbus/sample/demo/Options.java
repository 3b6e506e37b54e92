package io.typedmodbus.sample.demo;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.SlaveBuilder;
import java.io.PrintStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The command line. Whatever a mode does not ask for is an error, so that no typo passes. */
final class Options {
  private static final Pattern ADDRESS = Pattern.compile("(?:\\[(.+)]|([^:]+))(?::(\\d{1,5}))?");
  private static final String LOOPBACK = "127.0.0.1:5020";

  /** A host and a port. */
  record Address(String host, int port) {}

  private final String mode;
  private final Map<String, String> unread = new LinkedHashMap<>();

  Options(String[] args) {
    Deque<String> words = new ArrayDeque<>(List.of(args));
    mode = words.isEmpty() || words.element().startsWith("-") ? "" : words.remove();
    while (!words.isEmpty()) {
      String[] option = words.remove().split("=", 2);
      if (!option[0].startsWith("--")) {
        throw new IllegalArgumentException(
            "\"" + option[0] + "\" is no option; quote a value that has a space");
      }
      String value =
          option.length == 2
              ? option[1]
              : words.isEmpty() || words.element().startsWith("--") ? "" : words.remove();
      if (unread.put(option[0], value) != null) {
        throw new IllegalArgumentException(option[0] + " is given twice");
      }
    }
  }

  String mode() {
    return mode;
  }

  /** Returns an option's value; without a fallback, it is required. */
  String text(String name, @Nullable String fallback) {
    String value = unread.containsKey(name) ? unread.remove(name) : fallback;
    if (value == null || value.isEmpty()) {
      throw new IllegalArgumentException(name + " needs a value");
    }
    return value;
  }

  int number(String name, @Nullable String fallback, int min, int max) {
    return parseNumber(name, text(name, fallback), min, max);
  }

  /** A leading zero is not octal: manuals pad their numbers. */
  static int parseNumber(String name, String text, int min, int max) {
    boolean hex = text.matches("0[xX]\\p{XDigit}{1,7}");
    int value =
        hex
            ? Integer.parseInt(text.substring(2), 16)
            : text.matches("\\d{1,9}") ? Integer.parseInt(text) : -1;
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          name + " must be " + min + " to " + max + ", but is " + text);
    }
    return value;
  }

  String choice(String name, String... choices) {
    String value = text(name, choices[0]).toLowerCase(Locale.ROOT);
    if (!List.of(choices).contains(value)) {
      throw new IllegalArgumentException(
          name + " must be one of " + String.join(", ", choices) + ", but is " + value);
    }
    return value;
  }

  int unit() {
    return number("--unit", "1", 0, 255);
  }

  Address address(String name) {
    String text = text(name, LOOPBACK);
    Matcher match = ADDRESS.matcher(text);
    if (!match.matches()) {
      throw new IllegalArgumentException(
          name + " must be like 127.0.0.1:502 or [::1]:502, but is " + text);
    }
    return new Address(
        match.group(match.group(1) != null ? 1 : 2),
        match.group(3) == null ? 502 : Integer.parseInt(match.group(3)));
  }

  boolean has(String name) {
    return unread.containsKey(name);
  }

  MasterBuilder master(PrintStream out) {
    boolean serial = has("--serial");
    MasterBuilder master =
        serial ? ModbusMaster.serial(text("--serial", null), settings()) : tcp(ModbusMaster::tcp);
    master.framing(framing(serial));
    return traces() ? master.trace(out::println) : master;
  }

  SlaveBuilder slave(PrintStream out) {
    boolean serial = has("--serial");
    SlaveBuilder slave =
        serial ? ModbusSlave.serial(text("--serial", null), settings()) : tcp(ModbusSlave::tcp);
    slave.framing(framing(serial));
    return traces() ? slave.trace(out::println) : slave;
  }

  boolean traces() {
    return unread.remove("--trace", "");
  }

  private <B> B tcp(BiFunction<String, Integer, B> builder) {
    Address address = address("--tcp");
    return builder.apply(address.host, address.port);
  }

  private String settings() {
    return text("--settings", "9600 8E1");
  }

  private Framing framing(boolean serial) {
    return Framing.valueOf(
        choice("--framing", serial ? "rtu" : "tcp", serial ? "tcp" : "rtu", "ascii")
            .toUpperCase(Locale.ROOT));
  }

  void refuseTheRest() {
    if (!unread.isEmpty()) {
      throw new IllegalArgumentException(
          String.join(", ", unread.keySet())
              + " does not belong "
              + (mode.isEmpty()
                  ? "here; name a mode first"
                  : "to " + mode + " with these options"));
    }
  }
}
