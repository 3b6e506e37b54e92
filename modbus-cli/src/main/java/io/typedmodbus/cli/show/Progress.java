package io.typedmodbus.cli.show;

import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Shows how far a long task is: in one line on a terminal, and otherwise in a line now and then.
 */
public final class Progress {
  private static final int WIDEST = 79;

  private final Terminal terminal;
  private long next = System.nanoTime();

  public Progress(Terminal terminal) {
    this.terminal = terminal;
  }

  public void show(Supplier<String> state) {
    if (System.nanoTime() - next < 0) {
      return;
    }
    next = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(terminal.live() ? 100 : 5000);
    String text = Text.inert(state.get());
    terminal
        .err()
        .print(
            terminal.live()
                ? "\r\u001B[2K" + text.substring(0, Math.min(text.length(), WIDEST))
                : text + "\n");
    terminal.err().flush();
  }

  /** Makes room for a result. */
  public void clear() {
    if (terminal.live()) {
      terminal.err().print("\r\u001B[2K");
      terminal.err().flush();
    }
  }
}
