package io.typedmodbus.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How long javac takes, from start to end, for a model and its generated classes. */
final class CompileBenchmark {
  private static final int ROUNDS = 3;

  private CompileBenchmark() {}

  static void run() throws Exception {
    Series small = new Series();
    Series large = new Series();
    for (int round = 0; round < ROUNDS; round++) {
      small.add(seconds(500));
      large.add(seconds(5000));
    }
    System.out.println(
        "seconds: 500 fields "
            + small.format(1)
            + ", 5000 fields "
            + large.format(1)
            + ", ratio "
            + large.over(small).format(1));
  }

  private static double seconds(int fields) throws Exception {
    Path folder = Files.createTempDirectory("compile");
    String members =
        IntStream.range(0, fields)
            .mapToObj(i -> "@HoldingRegister(addr = " + 2 * i + ") float f" + i + ";\n")
            .collect(Collectors.joining());
    Path source =
        Files.writeString(
            folder.resolve("Model.java"),
            "import io.typedmodbus.annotation.*;\nclass Model {\n" + members + "}");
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
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
    return seconds;
  }
}
