package io.typedmodbus.cli;

import io.typedmodbus.cli.explore.Probe;
import io.typedmodbus.cli.show.Terminal;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Shows what a few registers might mean, with the annotation for each reading. It only"
            + " reads.",
    footer = {
      "%nExamples:",
      "  modbus probe tcp://192.0.2.10 --address 3027",
      "  modbus probe tcp://192.0.2.10 --table input --address 0 --expect 230"
    })
final class ProbeCommand implements Subcommand {
  @Mixin LinkOptions link = new LinkOptions();

  @Option(
      names = "--address",
      required = true,
      paramLabel = "N",
      description = "The wire address, from 0.")
  int address;

  @Option(
      names = "--table",
      paramLabel = "TABLE",
      completionCandidates = Converters.Tables.class,
      description = "holding (unless told) or input.")
  Table table = Table.HOLDING_REGISTERS;

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "How many registers: 4 unless told, more for a text.")
  int count = 4;

  @Option(
      names = "--expect",
      paramLabel = "VALUE",
      description =
          "What the device displays. Types, orders, scales and the neighbouring addresses are"
              + " ranked by how near they come.")
  @Nullable Double expected;

  @Override
  public int run(Terminal terminal) {
    Converters.within("--address", address, 0, 0xFFFF);
    Converters.within("--count", count, 1, 125);
    if (table.holdsBits()) {
      throw new IllegalArgumentException(
          "a bit has only one meaning; use read for it, or give --table holding or input");
    }
    try (ModbusMaster master = link.open(terminal)) {
      ModbusUnit unit = master.unit(link.unit());
      terminal.print(
          expected == null
              ? Probe.describe(unit, table, address, count)
              : Probe.rank(unit, table, address, count, expected));
    }
    return 0;
  }
}
