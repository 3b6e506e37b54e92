package io.typedmodbus.cli.show;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;

/**
 * The streams of a command.
 *
 * @param live whether a person sees the output, so that it can be drawn over
 */
public record Terminal(InputStream in, PrintWriter out, PrintWriter err, boolean live) {
  public static Terminal ofProcess() {
    return new Terminal(
        System.in, writerTo(FileDescriptor.out), writerTo(FileDescriptor.err), hasConsole());
  }

  private static PrintWriter writerTo(FileDescriptor file) {
    return new PrintWriter(new FileOutputStream(file), true, StandardCharsets.UTF_8);
  }

  /** JDK 22 to 24 have a console even in a pipe, unless this property is set. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean hasConsole() {
    System.setProperty("jdk.console", "java.base");
    return System.console() != null && !"dumb".equals(System.getenv("TERM"));
  }

  /** Prints lines of the result at once, and returns whether anybody still reads them. */
  public boolean print(String lines) {
    out.print(lines);
    return !out.checkError();
  }

  /** Tells of the work, in text that may come from a file or a device. */
  public void tell(String message) {
    err.println(message.lines().map(Text::inert).collect(Collectors.joining("\n")));
  }

  /** Returns the lines that fit on the screen. */
  public int height() {
    try {
      Process stty =
          new ProcessBuilder("stty", "size")
              .redirectInput(ProcessBuilder.Redirect.INHERIT)
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
      try (InputStream answer = stty.getInputStream()) {
        String rows =
            new String(answer.readAllBytes(), StandardCharsets.US_ASCII).split(" ", -1)[0];
        return rows.matches("[1-9]\\d{0,3}") ? Integer.parseInt(rows) : 24;
      }
    } catch (IOException noStty) {
      return 24;
    }
  }
}
