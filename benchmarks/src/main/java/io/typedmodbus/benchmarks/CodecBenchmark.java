package io.typedmodbus.benchmarks;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.device.DeviceProxy;
import io.typedmodbus.device.RegisterMap;
import io.typedmodbus.link.InMemoryLink;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.slave.RegisterSpan;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Sixty fields through the generated classes, with all their checks, and by hand. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 150, timeUnit = TimeUnit.MILLISECONDS)
@Fork(
    value = 1,
    jvmArgs = {"-Xms64m", "-Xmx64m", "-XX:+AlwaysPreTouch"})
public class CodecBenchmark {
  private static final int ROUNDS = 3;

  private final byte[] pdu = new byte[242];
  private final ByteBuffer buffer = ByteBuffer.wrap(pdu);
  private final RegisterSpan wide = RegisterSpan.of(0, 120);
  private final RegisterSpan narrow = RegisterSpan.of(0, 60);
  private Supplier<Object> work = () -> pdu;

  @Param({
    "floats decode",
    "floats encode",
    "scaled INT16 decode",
    "scaled INT16 encode",
    "record decode",
    "record encode",
    "scaled FLOAT32 encode"
  })
  public String task = "";

  @Param({"true", "false"})
  public boolean generated;

  /** Prepares a reply and the models. */
  @Setup
  public void prepare() {
    new Random(1).nextBytes(pdu);
    Sixty floats = new Sixty();
    Tenths tenths = new Tenths();
    TenthsRecord record = TenthsRecord.decode(buffer);
    ScaledFloats scaled = new ScaledFloats();
    try (ModbusMaster master = ModbusMaster.inMemory(new InMemoryLink()).open()) {
      ModbusUnit unit = master.unit(1);
      work =
          switch (task) {
            case "floats decode" -> decoding(new SixtyProxy(unit), 240, () -> Sixty.decode(buffer));
            case "scaled INT16 decode" ->
                decoding(new TenthsProxy(unit), 120, () -> Tenths.decode(buffer));
            case "record decode" ->
                decoding(new TenthsRecordProxy(unit), 120, () -> TenthsRecord.decode(buffer));
            case "floats encode" -> encoding(new SixtyRegisterMap(floats), wide, floats::encode);
            case "scaled INT16 encode" ->
                encoding(new TenthsRegisterMap(tenths), narrow, tenths::encode);
            case "record encode" ->
                encoding(new TenthsRecordRegisterMap(record), narrow, record::encode);
            default -> encoding(new ScaledFloatsRegisterMap(scaled), wide, scaled::encode);
          };
    }
  }

  /** What {@code readAll()} does with its reply. */
  private <M> Supplier<Object> decoding(DeviceProxy<M> proxy, int bytes, Supplier<Object> byHand) {
    pdu[0] = 3;
    pdu[1] = (byte) bytes;
    Request<M> readAll = proxy.requestOf(proxy.root()).orElseThrow();
    return generated ? () -> readAll.decode(pdu, 0, 2 + bytes) : byHand;
  }

  /** What a map does with a request, under its lock. */
  private Supplier<Object> encoding(
      RegisterMap<?> map, RegisterSpan span, Consumer<ByteBuffer> byHand) {
    return generated
        ? () -> {
          map.readHoldingRegisters(span);
          return span;
        }
        : () -> {
          byHand.accept(buffer);
          return pdu;
        };
  }

  @Benchmark
  public Object convert() {
    return work.get();
  }

  static void run() throws RunnerException {
    Map<String, Series> results = new HashMap<>();
    Set<String> tasks = new LinkedHashSet<>();
    for (int round = 0; round < ROUNDS; round++) {
      for (RunResult result :
          new Runner(
                  new OptionsBuilder()
                      .include("CodecBenchmark")
                      .verbosity(VerboseMode.SILENT)
                      .addProfiler("gc")
                      .shouldFailOnError(true)
                      .build())
              .run()) {
        String task = result.getParams().getParam("task");
        String key = task + result.getParams().getParam("generated");
        tasks.add(task);
        results
            .computeIfAbsent(key, unused -> new Series())
            .add(result.getPrimaryResult().getScore());
        results
            .computeIfAbsent(key + " bytes", unused -> new Series())
            .add(requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm")).getScore());
      }
    }
    System.out.println(
        "| 60 fields | generated, ns | by hand, ns | ratio | generated, bytes | by hand, bytes |");
    System.out.println("| --- | --- | --- | --- | --- | --- |");
    for (String task : tasks) {
      Function<String, Series> of = suffix -> requireNonNull(results.get(task + suffix));
      System.out.printf(
          "| %s | %s | %s | %s | %s | %s |%n",
          task,
          of.apply("true").format(0),
          of.apply("false").format(0),
          of.apply("true").over(of.apply("false")).format(2),
          of.apply("true bytes").format(0),
          of.apply("false bytes").format(0));
    }
  }
}
