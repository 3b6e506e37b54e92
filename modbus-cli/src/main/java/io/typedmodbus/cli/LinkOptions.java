package io.typedmodbus.cli;

import io.typedmodbus.cli.show.Terminal;
import io.typedmodbus.link.locator.Locator;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.SlaveBuilder;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The link and the unit of a command. */
final class LinkOptions {
  @Parameters(
      index = "0",
      paramLabel = "LINK",
      description =
          "Such as tcp://host:502, rtu+tcp://host:4001 or 'rtu:/dev/ttyUSB0?settings=9600,8N1'."
              + " Other settings follow likewise, as in ?timeout=500ms.")
  String text = "";

  @Option(names = "--unit", paramLabel = "ID", description = "The unit id; usually 1 unless told.")
  @Nullable Integer unit;

  @Option(names = "--trace", description = "Shows each frame on standard error.")
  boolean trace;

  int unit() {
    return Converters.within("--unit", Objects.requireNonNullElse(unit, 1), 0, 255);
  }

  /** Returns the link taken apart, after checking all of it. */
  Locator locator() {
    ModbusMaster.at(text);
    return new Locator(text);
  }

  MasterBuilder master(Terminal terminal) {
    return master(text, terminal);
  }

  MasterBuilder master(String link, Terminal terminal) {
    MasterBuilder builder = ModbusMaster.at(link);
    return trace ? builder.trace(frame -> terminal.tell(frame.toString())) : builder;
  }

  ModbusMaster open(Terminal terminal) {
    unit();
    return connected(master(terminal).open(), terminal);
  }

  /** Waits for a device that dials in. */
  ModbusMaster connected(ModbusMaster master, Terminal terminal) {
    if (locator().transport == Locator.Transport.LISTEN) {
      terminal.tell(
          "Waiting on port " + master.port() + " for the device to connect. Ctrl-C ends it.");
      master.awaitConnected(Duration.ofDays(1));
    }
    return master;
  }

  SlaveBuilder slave(Terminal terminal) {
    SlaveBuilder builder = ModbusSlave.at(text);
    return trace ? builder.trace(frame -> terminal.tell(frame.toString())) : builder;
  }
}
