package io.typedmodbus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.cli.show.Terminal;
import io.typedmodbus.support.Scope;
import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One run of the command, within this JVM. */
final class Run implements AutoCloseable {
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private final FutureTask<Integer> task;

  private Run(byte[] input, boolean live, String... words) {
    Terminal terminal =
        new Terminal(
            new ByteArrayInputStream(input),
            new PrintWriter(out, true),
            new PrintWriter(err, true),
            live);
    task = new FutureTask<>(() -> Main.run(terminal, words));
    new Thread(task, "command").start();
  }

  /** Starts a command line, whose words have no spaces; the further words may. */
  static Run of(String line, String... more) {
    return with(new byte[0], line, more);
  }

  static Run with(String input, String line, String... more) {
    return with(input.getBytes(StandardCharsets.UTF_8), line, more);
  }

  static Run with(byte[] input, String line, String... more) {
    return new Run(
        input,
        false,
        Stream.concat(Stream.of(line.split(" +", -1)), Stream.of(more)).toArray(String[]::new));
  }

  static Run onTerminal(String line) {
    return new Run(new byte[0], true, line.split(" ", -1));
  }

  /** Waits for the end, which must have this exit code and no stack trace. */
  Run ends(int code) {
    assertThat(task)
        .succeedsWithin(Duration.ofSeconds(100))
        .as(() -> err() + out())
        .isEqualTo(code);
    assertThat(err()).doesNotContain("\tat ", "unexpectedly");
    return this;
  }

  /** Waits until either stream shows a text. */
  Run shows(String text) {
    Scope.await("\"" + text + "\"", () -> (out() + err()).contains(text) || task.isDone());
    assertThat(out() + err()).contains(text);
    return this;
  }

  /** Returns the link on which a server says that it listens. */
  String link() {
    return "tcp://"
        + Pattern.compile("on (127\\S+)\\. Ctrl-C")
            .matcher(shows("Ctrl-C").out())
            .results()
            .findFirst()
            .orElseThrow()
            .group(1);
  }

  String out() {
    return out.toString();
  }

  String err() {
    return err.toString();
  }

  @Override
  public void close() {
    task.cancel(true);
  }
}
