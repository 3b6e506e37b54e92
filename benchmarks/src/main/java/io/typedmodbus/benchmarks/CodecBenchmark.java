package io.typedmodbus.benchmarks;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.link.InMemoryLink;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.slave.RegisterSpan;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Sixty floats through the generated classes, with all their checks, and by hand. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Fork(1)
public class CodecBenchmark {
  private static final int ROUNDS = 3;

  private final byte[] pdu = new byte[242];
  private final ByteBuffer buffer = ByteBuffer.wrap(pdu);
  private final Sixty model = new Sixty();
  private final SixtyRegisterMap map = new SixtyRegisterMap(model);
  private final RegisterSpan span = RegisterSpan.of(0, 120);
  private final Request<Sixty> readAll;

  /** Prepares a reply. */
  public CodecBenchmark() {
    new Random(1).nextBytes(pdu);
    pdu[0] = 3;
    pdu[1] = (byte) 240;
    try (ModbusMaster master = ModbusMaster.inMemory(new InMemoryLink()).open()) {
      SixtyProxy proxy = new SixtyProxy(master.unit(1));
      readAll = proxy.requestOf(proxy.root()).orElseThrow();
    }
  }

  /** What {@code readAll()} does with its reply. */
  @Benchmark
  public Sixty decodeGenerated() {
    return readAll.decode(pdu, 0, pdu.length);
  }

  @Benchmark
  public Sixty decodeByHand() {
    return Sixty.decode(buffer);
  }

  /** What the map does with a request, under the object's monitor. */
  @Benchmark
  public RegisterSpan encodeGenerated() {
    map.readHoldingRegisters(span);
    return span;
  }

  @Benchmark
  public byte[] encodeByHand() {
    model.encode(buffer);
    return pdu;
  }

  static void run() throws RunnerException {
    Map<String, Series> results = new HashMap<>();
    for (int round = 0; round < ROUNDS; round++) {
      for (RunResult result :
          new Runner(
                  new OptionsBuilder()
                      .include("CodecBenchmark")
                      .verbosity(VerboseMode.SILENT)
                      .shouldFailOnError(true)
                      .build())
              .run()) {
        results
            .computeIfAbsent(result.getPrimaryResult().getLabel(), unused -> new Series())
            .add(result.getPrimaryResult().getScore());
      }
    }
    System.out.println(
        "| 60 floats, ns | generated | by hand | ratio |\n| --- | --- | --- | --- |");
    for (String direction : List.of("decode", "encode")) {
      Series generated = requireNonNull(results.get(direction + "Generated"));
      Series byHand = requireNonNull(results.get(direction + "ByHand"));
      System.out.println(
          "| "
              + direction
              + " | "
              + generated.format(0)
              + " | "
              + byHand.format(0)
              + " | "
              + generated.over(byHand).format(2)
              + " |");
    }
  }
}
