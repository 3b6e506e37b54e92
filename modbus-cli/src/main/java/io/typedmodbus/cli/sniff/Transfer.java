package io.typedmodbus.cli.sniff;

import io.typedmodbus.pdu.Table;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The values at some addresses that a request writes, or its reply brings. A bit is 0 or 1. */
record Transfer(Table table, int address, List<Integer> values) {
  /** Returns what a request writes, or null. */
  static @Nullable Transfer writtenBy(Message request) {
    int address = request.wordAt(1);
    return switch (request.function()) {
      case 5 -> new Transfer(Table.COILS, address, List.of(request.wordAt(3) == 0 ? 0 : 1));
      case 6 -> new Transfer(Table.HOLDING_REGISTERS, address, words(request, 3));
      case 15 -> new Transfer(Table.COILS, address, bits(request, 6, request.wordAt(3)));
      case 16 -> new Transfer(Table.HOLDING_REGISTERS, address, words(request, 6));
      case 23 -> new Transfer(Table.HOLDING_REGISTERS, request.wordAt(5), words(request, 10));
      default -> null;
    };
  }

  /** Returns the table that a request reads, or null. */
  static @Nullable Table tableReadBy(Message request) {
    return switch (request.function()) {
      case 1 -> Table.COILS;
      case 2 -> Table.DISCRETE_INPUTS;
      case 3, 23 -> Table.HOLDING_REGISTERS;
      case 4 -> Table.INPUT_REGISTERS;
      default -> null;
    };
  }

  /** Returns what a reply brings, or null. */
  static @Nullable Transfer readBy(Message request, @Nullable Message reply) {
    Table table = tableReadBy(request);
    return table == null || reply == null || reply.isException()
        ? null
        : new Transfer(
            table,
            request.wordAt(1),
            table.holdsBits() ? bits(reply, 2, request.wordAt(3)) : words(reply, 2));
  }

  private static List<Integer> words(Message message, int from) {
    return IntStream.range(0, (message.pdu().limit() - from) / 2)
        .mapToObj(i -> message.wordAt(from + 2 * i))
        .toList();
  }

  private static List<Integer> bits(Message message, int from, int count) {
    return IntStream.range(0, Math.min(count, 8 * (message.pdu().limit() - from)))
        .mapToObj(i -> (message.byteAt(from + i / 8) >> (i % 8)) & 1)
        .toList();
  }

  String valuesAsText() {
    return values.stream()
        .map((table.holdsBits() ? "%d" : "%04X")::formatted)
        .collect(Collectors.joining(" "));
  }
}
