package io.typedmodbus.benchmarks;

import java.util.List;

/** Runs the benchmarks and prints their tables as Markdown. */
public final class Benchmarks {
  private static final List<String> PARTS =
      List.of("tcp", "shortcuts", "allocation", "codec", "serial", "scale", "compile");

  private Benchmarks() {}

  /** Runs the named parts, or with no argument all of them. */
  public static void main(String[] args) throws Exception {
    if (!PARTS.containsAll(List.of(args))) {
      throw new IllegalArgumentException("the parts are " + PARTS);
    }
    System.out.printf(
        "%s %s, %d cores, Java %s%n",
        System.getProperty("os.name"),
        System.getProperty("os.arch"),
        Runtime.getRuntime().availableProcessors(),
        Runtime.version());
    for (String part : args.length == 0 ? PARTS : List.of(args)) {
      System.out.println("\n" + part);
      switch (part) {
        case "tcp" -> Throughput.LIBRARIES.run();
        case "shortcuts" -> Throughput.SHORTCUTS.run();
        case "allocation" -> Throughput.allocation();
        case "codec" -> CodecBenchmark.run();
        case "serial" -> SerialBenchmark.run();
        case "scale" -> ScaleBenchmark.run();
        default -> CompileBenchmark.run();
      }
    }
  }
}
