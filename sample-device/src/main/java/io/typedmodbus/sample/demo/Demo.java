package io.typedmodbus.sample.demo;

import io.typedmodbus.ModbusException;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.FileSystemException;
import java.util.List;
import java.util.stream.Stream;

/** The entry point of the demo. */
public final class Demo {
  private static final String HELP =
      """
      Usage: java -jar sample-device/target/demo.jar [MODE] [OPTIONS]

      Modes
        (none)    Serve a meter on loopback, read and write it through its proxy, and end.
        serve     Keep serving that meter.        LINK [--unit N] [--seconds N]
        read      Read a device once.             LINK [--unit N] [--model NAME]
        probe     Show what registers might mean. LINK [--unit N] --address N [--table NAME]
                  It only reads.                  [--count N]
        gateway   Forward TCP clients to a link.  LINK [--listen HOST:PORT] [--units 1,2,3]
                                                  [--seconds N]
        send      Send a file (unit 0: to all).   LINK [--unit N] --file PATH
        receive   Receive files.                  LINK [--unit N] --folder PATH [--seconds N]

      LINK is one of
        --tcp HOST:PORT                  127.0.0.1:5020 unless told; port 502 if left out
        --serial PORT [--settings TEXT]  such as --serial /dev/ttyUSB0 --settings 9600,8N1;
                                         9600 8E1 unless told
      with, if needed, --framing tcp|rtu|ascii, and --trace to show each frame.

        --unit N      the unit id, 1 unless told
        --seconds N   end after this long, and not only at Ctrl-C
        --model NAME  meter (the demo's), sdm630, pzem004t, iem3255, e500 or sunspec
        --address N   the address on the wire, from 0; decimal, or hex after 0x
        --table NAME  holding (unless told) or input
        --count N     how many registers: 4 unless told, more for a text
      """;

  private Demo() {}

  /** Runs the demo; try {@code --help}. */
  public static void main(String[] args) {
    System.exit(run(args, System.out, System.err));
  }

  /** Returns the exit status: 0, 1 if a device or link failed, or 2 for a wrong command line. */
  static int run(String[] args, PrintStream out, PrintStream err) {
    if (Stream.of(args).anyMatch(List.of("--help", "-h", "help")::contains)) {
      out.print(HELP);
      return 0;
    }
    try {
      Options options = new Options(args);
      Modes modes = new Modes(options, out);
      switch (options.mode()) {
        case "" -> modes.tour();
        case "serve" -> modes.serve();
        case "read" -> modes.read();
        case "probe" -> modes.probe();
        case "gateway" -> modes.gateway();
        case "send" -> modes.send();
        case "receive" -> modes.receive();
        default -> throw new IllegalArgumentException("\"" + options.mode() + "\" is no mode");
      }
      return 0;
    } catch (IllegalArgumentException e) {
      err.println("error: " + e.getMessage() + " (see --help)");
      return 2;
    } catch (ModbusException | IOException e) {
      err.println("error: " + (e instanceof FileSystemException ? e : e.getMessage()));
      return 1;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return 1;
    }
  }
}
