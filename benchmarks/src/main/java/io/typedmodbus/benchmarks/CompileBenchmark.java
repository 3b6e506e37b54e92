package io.typedmodbus.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How long javac takes, from start to end, for a model and its generated classes; and then a new
 * JVM, for the first proxy.
 */
final class CompileBenchmark {
  private static final int ROUNDS = 3;

  private static final String MAIN =
      """
      public static void main(String[] arguments) {
        try (var master = io.typedmodbus.master.ModbusMaster.inMemory(new io.typedmodbus.link.InMemoryLink()).open()) {
          long began = System.nanoTime();
          new ModelProxy(master.unit(1));
          System.out.print(System.nanoTime() - began);
        }
      }
      """;

  private CompileBenchmark() {}

  static void run() throws Exception {
    Series small = new Series();
    Series large = new Series();
    Series smallStart = new Series();
    Series largeStart = new Series();
    for (int round = 0; round < ROUNDS; round++) {
      small.add(seconds(500, smallStart));
      large.add(seconds(5000, largeStart));
    }
    System.out.println(
        "seconds: 500 fields "
            + small.format(1)
            + ", 5000 fields "
            + large.format(1)
            + ", ratio "
            + large.over(small).format(1));
    System.out.println(
        "first proxy, seconds: 500 fields "
            + smallStart.format(2)
            + ", 5000 fields "
            + largeStart.format(2)
            + ", ratio "
            + largeStart.over(smallStart).format(1));
  }

  private static double seconds(int fields, Series starts) throws Exception {
    Path folder = Files.createTempDirectory("compile");
    String members =
        IntStream.range(0, fields)
            .mapToObj(i -> "@HoldingRegister(addr = " + 2 * i + ") float f" + i + ";\n")
            .collect(Collectors.joining());
    Path source =
        Files.writeString(
            folder.resolve("Model.java"),
            "import io.typedmodbus.annotation.*;\nclass Model {\n" + members + MAIN + "}");
    String path = System.getProperty("java.class.path");
    long began = System.nanoTime();
    int status =
        new ProcessBuilder(
                Child.tool("javac"),
                "-cp",
                path,
                "-processorpath",
                path,
                "-d",
                folder.toString(),
                source.toString())
            .inheritIO()
            .start()
            .waitFor();
    double seconds = (double) (System.nanoTime() - began) / 1e9;
    if (status != 0 || !Files.exists(folder.resolve("ModelProxy.class"))) {
      throw new IOException("the model in " + folder + " did not compile");
    }
    Process first =
        new ProcessBuilder(Child.tool("java"), "-cp", path + File.pathSeparator + folder, "Model")
            .start();
    starts.add(
        Long.parseLong(new String(first.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
            / 1e9);
    first.waitFor();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
    return seconds;
  }
}
