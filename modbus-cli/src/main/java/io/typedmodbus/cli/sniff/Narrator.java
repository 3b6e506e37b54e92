package io.typedmodbus.cli.sniff;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.ExceptionCode;
import io.typedmodbus.cli.show.Text;
import io.typedmodbus.pdu.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Prints a line for each exchange, and below it the values that a model names. */
public final class Narrator implements Pairer.Listener {
  private final Consumer<String> out;
  private final @Nullable Namer<?> namer;
  private final @Nullable Integer onlyUnit;

  public Narrator(Consumer<String> out, @Nullable Namer<?> namer, @Nullable Integer onlyUnit) {
    this.out = out;
    this.namer = namer;
    this.onlyUnit = onlyUnit;
  }

  @Override
  public void exchange(@Nullable Message request, @Nullable Message reply) {
    Message first = request != null ? request : requireNonNull(reply);
    if (onlyUnit != null && first.unit() != onlyUnit && first.unit() != 0) {
      return;
    }
    String head = first.when() + "  unit " + first.unit() + "  ";
    if (request == null) {
      out.accept(head + "a reply to no request that was heard: " + first.hex(0) + "\n");
      return;
    }
    Transfer written = Transfer.writtenBy(request);
    Transfer read = Transfer.readBy(request, reply);
    StringBuilder lines =
        new StringBuilder(
            head
                + question(request, written)
                + " -> "
                + (read != null ? read.valuesAsText() : answer(request, reply))
                + "\n");
    if (namer != null && written != null) {
      namer
          .linesOf(request.unit(), written, true, reply != null && !reply.isException())
          .forEach(line -> lines.append(line.indent(4)));
    }
    if (namer != null && read != null) {
      namer
          .linesOf(request.unit(), read, false, true)
          .forEach(line -> lines.append(line.indent(4)));
    }
    out.accept(lines.toString());
  }

  private static String question(Message request, @Nullable Transfer written) {
    Table table = Transfer.tableReadBy(request);
    List<String> parts = new ArrayList<>();
    if (written != null) {
      parts.add(
          "write "
              + written.table().describe(written.address(), written.values().size())
              + " = "
              + written.valuesAsText());
    }
    if (table != null) {
      parts.add("read " + table.describe(request.wordAt(1), request.wordAt(3)));
    }
    if (request.function() == 22) {
      parts.add(
          "mask %s with AND %04X, OR %04X"
              .formatted(
                  Table.HOLDING_REGISTERS.describe(request.wordAt(1), 1),
                  request.wordAt(3),
                  request.wordAt(5)));
    }
    return parts.isEmpty()
        ? "function 0x%02X %s".formatted(request.function(), request.hex(1)).strip()
        : String.join(", then ", parts);
  }

  private static String answer(Message request, @Nullable Message reply) {
    if (reply == null) {
      return request.unit() == 0 ? "broadcast" : "no reply";
    }
    return reply.isException()
        ? "exception " + ExceptionCode.describe(reply.byteAt(1))
        : List.of(5, 6, 15, 16, 22).contains(reply.function()) ? "confirmed" : reply.hex(1);
  }

  @Override
  public void noise(String when, byte[] bytes) {
    out.accept(when + "  noise or a damaged frame: " + Text.of(bytes) + "\n");
  }
}
