package io.typedmodbus.cli;

import io.typedmodbus.LinkException;
import io.typedmodbus.ModbusException;
import io.typedmodbus.cli.explore.UnitFinder;
import io.typedmodbus.cli.explore.UnitScan;
import io.typedmodbus.cli.show.Progress;
import io.typedmodbus.cli.show.Terminal;
import io.typedmodbus.cli.show.Text;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.SerialSettings;
import io.typedmodbus.link.locator.Locator;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.pdu.Request;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Finds the units on a link, what can be read from them, and a port's line settings. It only"
            + " reads.",
    footer = {
      "%nExamples:",
      "  modbus scan tcp://192.0.2.10",
      "  modbus scan /dev/ttyUSB0 --units 1-10",
      "  modbus scan 'COM3?settings=9600,8N1' --unit 5 --range 3000-4000"
    })
final class ScanCommand implements Subcommand {
  private static final List<Integer> SPEEDS =
      List.of(9600, 19_200, 38_400, 115_200, 57_600, 4800, 2400, 1200);
  private static final List<String> RTU_FORMATS = List.of("8N1", "8E1", "8O1", "8N2");
  private static final List<String> ASCII_FORMATS = List.of("7E1", "8N1", "7O1", "7N2");

  @Mixin LinkOptions link = new LinkOptions();

  @Option(
      names = "--units",
      paramLabel = "IDS",
      description = "The ids to try, such as 1-10,17; all unless this or --unit is given.")
  @Nullable String units;

  @Option(
      names = "--range",
      paramLabel = "FIRST-LAST",
      description = "The wire addresses to search; all unless told.")
  String range = "0-65535";

  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "How long to search each unit's addresses: 15 unless told.")
  int seconds = 15;

  @Override
  public int run(Terminal terminal) {
    Locator place = link.locator();
    boolean serial = place.transport == Locator.Transport.SERIAL;
    List<Integer> ids =
        units != null || link.unit == null
            ? Converters.numbers(
                "--units",
                units != null
                    ? units
                    : serial || place.framing != Framing.TCP ? "1-247" : "1-247,255,0",
                255)
            : List.of(link.unit());
    List<Integer> addresses = Converters.numbers("--range", range, 0xFFFF);
    if (range.contains(",")) {
      throw new IllegalArgumentException("--range takes one range, such as 3000-4000");
    }
    int first = addresses.get(0);
    int last = addresses.get(addresses.size() - 1);
    List<Request<?>> questions = UnitFinder.questions(ids.size(), first, last);
    Duration budget =
        Duration.ofSeconds(Converters.within("--seconds", seconds, 1, Integer.MAX_VALUE));
    Progress progress = new Progress(terminal);
    try {
      String chosen =
          serial && place.setting("settings").isEmpty()
              ? findSettings(
                  place,
                  ids,
                  questions.subList(0, Math.min(2, questions.size())),
                  progress,
                  terminal)
              : link.text;
      try (ModbusMaster master = link.connected(open(chosen, terminal), terminal)) {
        UnitFinder.Found found = UnitFinder.find(master, ids, questions, "Trying ", progress);
        if (found.ids().isEmpty()) {
          throw new ModbusException(
              "no unit answers on "
                  + master
                  + "; check the wiring and the framing, name the --unit, or allow more time with"
                  + " ?timeout=2s");
        }
        progress.clear();
        // On TCP, 255 and 0 usually stand for the device itself.
        List<Integer> own =
            found.ids().stream().filter(id -> units != null || (id > 0 && id < 255)).toList();
        List<Integer> distinct = own.isEmpty() ? found.ids().subList(0, 1) : own;
        terminal.print(
            (found.anyId()
                    ? "The device answers to any unit id."
                    : "Units that answer: "
                        + distinct.stream().map(String::valueOf).collect(Collectors.joining(", ")))
                + "\n");
        for (int id : distinct) {
          String result = new UnitScan(master.unit(id), first, last, budget, progress).describe();
          progress.clear();
          terminal.print("\n" + result);
        }
        terminal.print("\nAddresses are those on the wire, from 0.\n");
        return 0;
      }
    } finally {
      progress.clear();
    }
  }

  /** Tries every setting with the first unit, and then the commonest with the others. */
  private String findSettings(
      Locator place,
      List<Integer> ids,
      List<Request<?>> questions,
      Progress progress,
      Terminal terminal) {
    List<String> formats = place.framing == Framing.ASCII ? ASCII_FORMATS : RTU_FORMATS;
    List<String> all =
        formats.stream()
            .flatMap(format -> SPEEDS.stream().map(speed -> speed + "," + format))
            .toList();
    List<String> common =
        formats.stream()
            .limit(2)
            .flatMap(format -> SPEEDS.stream().limit(2).map(speed -> speed + "," + format))
            .toList();
    List<String> forOthers = ids.size() == 1 ? List.of() : ids.size() <= 16 ? all : common;
    for (int i = 0; i < all.size() + forOthers.size(); i++) {
      String settings = i < all.size() ? all.get(i) : forOthers.get(i - all.size());
      String text = with(link.text, "settings=" + settings);
      try (ModbusMaster master = open(text, terminal)) {
        for (int id : i < all.size() ? ids.subList(0, 1) : ids.subList(1, ids.size())) {
          if (!UnitFinder.find(
                  master, List.of(id), questions, "Trying " + settings + " with ", progress)
              .ids()
              .isEmpty()) {
            progress.clear();
            terminal.print(
                "Line settings: "
                    + settings.replace(',', ' ')
                    + ", as in "
                    + Text.inert(text)
                    + "\n");
            return text;
          }
        }
      } catch (LinkException e) {
        // A port that opened with the first settings may lack others.
        if (i == 0) {
          throw e;
        }
      }
    }
    throw new ModbusException(
        "no unit answers on "
            + place.place
            + " with the usual line settings; check the wiring, and give --unit or ?settings= if"
            + " you know either");
  }

  /** Most ids are silent, so each gets little time unless the link says otherwise. */
  private ModbusMaster open(String text, Terminal terminal) {
    Locator place = new Locator(text);
    MasterBuilder builder = link.master(text, terminal);
    if (place.setting("timeout").isEmpty()) {
      // A request and its reply are up to 32 characters.
      Duration transfer =
          place
              .setting("settings")
              .map(
                  settings ->
                      SerialSettings.parse(settings.replace('+', ' '))
                          .characterTime()
                          .multipliedBy(32))
              .orElse(Duration.ZERO);
      builder.timeout(Duration.ofSeconds(5)).responseTimeout(transfer.plusMillis(200));
    }
    return builder.open();
  }

  private static String with(String link, String setting) {
    return link.strip() + (link.contains("?") ? "&" : "?") + setting;
  }
}
