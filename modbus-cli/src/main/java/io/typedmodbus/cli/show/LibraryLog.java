package io.typedmodbus.cli.show;

import java.time.temporal.ChronoUnit;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Shows what the library logs in single lines, without stack traces. */
public final class LibraryLog extends Handler {
  // Kept, since a logger that nobody refers to forgets its settings.
  private static final Logger LIBRARY = Logger.getLogger("io.typedmodbus");

  private final Terminal terminal;

  private LibraryLog(Terminal terminal) {
    this.terminal = terminal;
  }

  public static void show(boolean wanted, Terminal terminal) {
    LIBRARY.setUseParentHandlers(false);
    if (wanted) {
      LIBRARY.addHandler(new LibraryLog(terminal));
    }
  }

  @Override
  public void publish(LogRecord news) {
    terminal.tell(
        news.getInstant().truncatedTo(ChronoUnit.SECONDS)
            + " "
            + news.getMessage()
            + (news.getThrown() == null ? "" : ": " + news.getThrown().getMessage()));
  }

  @Override
  public void flush() {}

  @Override
  public void close() {}
}
