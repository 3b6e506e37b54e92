package io.typedmodbus.cli;

import io.typedmodbus.cli.show.Terminal;
import io.typedmodbus.gateway.ModbusGateway;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.SlaveBuilder;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Forwards the requests that arrive on one link to another, as from TCP to a serial bus.",
    footer = {
      "%nExample:",
      "  modbus gateway tcp://127.0.0.1:5020 --to '/dev/ttyUSB0?settings=9600,8N1'"
    })
final class GatewayCommand implements Subcommand {
  @Mixin LinkOptions link = new LinkOptions();

  @Option(
      names = "--to",
      required = true,
      paramLabel = "LINK",
      description = "Where the devices are.")
  String target = "";

  @Option(
      names = "--units",
      paramLabel = "IDS",
      description = "The ids to forward, such as 1-10,17; 1-247 unless this or --unit is given.")
  @Nullable String units;

  @Mixin Lifetime lifetime = new Lifetime();

  @Override
  public int run(Terminal terminal) throws InterruptedException {
    SlaveBuilder front = link.slave(terminal);
    String ids = units != null ? units : link.unit != null ? String.valueOf(link.unit()) : "1-247";
    int[] forwarded =
        Converters.numbers("--units", ids, 255).stream().mapToInt(Integer::intValue).toArray();
    Duration length = lifetime.length();
    try (ModbusMaster master = link.master(target, terminal).open();
        ModbusSlave gateway = ModbusGateway.on(front).forward(master, forwarded).start()) {
      terminal.print(
          "Forwarding units " + ids + " to " + master + ", on " + gateway + ". Ctrl-C ends it.\n");
      Thread.sleep(length.toMillis());
    }
    return 0;
  }
}
