package io.typedmodbus.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Assumptions;

/** A system program that a test runs. */
public final class Program implements AutoCloseable {
  private final Process process;

  public Program(String... command) throws IOException {
    process = new ProcessBuilder(command).redirectErrorStream(true).start();
  }

  /** Skips the test unless the command works; on CI, fails it. */
  public static void require(String what, String... command) throws InterruptedException {
    boolean works;
    try (Program program = new Program(command)) {
      program.output();
      works = program.process.waitFor() == 0;
    } catch (IOException missing) {
      works = false;
    }
    assertThat(works || !"true".equals(System.getenv("CI"))).as(what + " is installed").isTrue();
    Assumptions.assumeTrue(works, what + " is not installed");
  }

  /** Returns the command that runs a class of the tests in a JVM of its own. */
  public static String[] java(List<String> options, Class<?> main, String... arguments) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path")));
    command.addAll(options);
    command.add(main.getName());
    command.addAll(List.of(arguments));
    return command.toArray(String[]::new);
  }

  /** Runs a command that must succeed, and returns its output. */
  public static String run(String... command) throws IOException, InterruptedException {
    try (Program program = new Program(command)) {
      String output = program.output();
      assertThat(program.process.waitFor()).as(output).isZero();
      return output;
    }
  }

  private String output() throws IOException {
    return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
  }

  /** Reads the output up to a line that contains the text, and returns that line. */
  public String awaitLine(String text) throws IOException {
    StringBuilder seen = new StringBuilder();
    BufferedReader reader = process.inputReader(StandardCharsets.UTF_8);
    for (String line = reader.readLine(); line != null; line = reader.readLine()) {
      if (line.contains(text)) {
        return line;
      }
      seen.append(line).append('\n');
    }
    throw new IOException("the program ended without \"" + text + "\":\n" + seen);
  }

  /** Sends a line to the program. */
  public Program tell(String line) throws IOException {
    process.outputWriter(StandardCharsets.UTF_8).append(line).append('\n').flush();
    return this;
  }

  /** Sends a signal, such as STOP or CONT, to the program. */
  public void signal(String name) throws IOException, InterruptedException {
    run("bash", "-c", "kill -" + name + " " + process.pid());
  }

  @Override
  public void close() {
    process.destroy();
    process
        .onExit()
        .completeOnTimeout(process, 2, TimeUnit.SECONDS)
        .join()
        .destroyForcibly()
        .onExit()
        .join();
  }
}
