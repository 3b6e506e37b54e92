package io.typedmodbus.cli;

import java.time.Duration;
import picocli.CommandLine.Option;

/** How long a command runs that has no end of its own. */
final class Lifetime {
  @Option(
      names = "--seconds",
      paramLabel = "N",
      description = "Ends after this long, and not only at Ctrl-C.")
  int seconds = Integer.MAX_VALUE;

  Duration length() {
    return Duration.ofSeconds(Converters.within("--seconds", seconds, 1, Integer.MAX_VALUE));
  }
}
