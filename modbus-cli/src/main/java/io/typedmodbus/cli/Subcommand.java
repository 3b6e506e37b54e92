package io.typedmodbus.cli;

import io.typedmodbus.cli.show.Terminal;
import java.io.IOException;

/** A command whose options have been set. */
interface Subcommand {
  /** Returns the exit code. Bad input is an {@link IllegalArgumentException}. */
  int run(Terminal terminal) throws IOException, InterruptedException;
}
