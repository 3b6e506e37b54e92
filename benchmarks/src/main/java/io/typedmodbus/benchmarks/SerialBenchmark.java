package io.typedmodbus.benchmarks;

import static java.util.Objects.requireNonNull;

import com.ghgande.j2mod.modbus.facade.ModbusSerialMaster;
import com.ghgande.j2mod.modbus.util.SerialParameters;
import io.typedmodbus.master.ModbusMaster;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * Back-to-back polling on a pseudo-terminal, where a simulated device holds each reply until the
 * request, a gap and the reply would have crossed a real line.
 */
final class SerialBenchmark {
  private static final int REQUEST_BYTES = 8;
  private static final byte[] REPLY = HexFormat.of().parseHex("010314" + "00".repeat(20) + "A367");
  private static final int ROUNDS = 5;
  private static final long ROUND_NANOS = TimeUnit.SECONDS.toNanos(1);
  // The device spins for this last stretch, so that its own lateness is not charged to the master.
  private static final long SPIN_NANOS = 300_000;

  private final long character;
  private final long gap;
  private final AtomicInteger shortGaps = new AtomicInteger();

  private SerialBenchmark(int baud) {
    character = 11_000_000_000L / baud;
    gap = baud > 19_200 ? 1_750_000 : 7 * character / 2;
  }

  static void run() throws Exception {
    System.out.println(
        "| percent of the line's limit | ours | j2mod | gaps too short: ours, j2mod |\n"
            + "| --- | --- | --- | --- |");
    for (int baud : new int[] {9600, 115_200}) {
      Path folder = Files.createTempDirectory("line");
      List<Process> cables = new ArrayList<>();
      SerialBenchmark ours = new SerialBenchmark(baud);
      SerialBenchmark theirs = new SerialBenchmark(baud);
      try (Child ourMaster =
              new Child(
                  SerialBenchmark.class, "ours", ours.layCable(folder, "ours", cables), baud);
          Child theirMaster =
              new Child(
                  SerialBenchmark.class, "j2mod", theirs.layCable(folder, "j2mod", cables), baud)) {
        Series ourShare = new Series();
        Series theirShare = new Series();
        for (int round = -2; round < ROUNDS; round++) {
          (round < 0 ? new Series() : ourShare).add(ours.share(ourMaster));
          (round < 0 ? new Series() : theirShare).add(theirs.share(theirMaster));
        }
        System.out.println(
            "| "
                + baud
                + " baud | "
                + ourShare.format(1)
                + " | "
                + theirShare.format(1)
                + " | "
                + ours.shortGaps
                + ", "
                + theirs.shortGaps
                + " |");
      } finally {
        cables.forEach(Process::destroy);
        cables.forEach(cable -> cable.onExit().join());
        Files.delete(folder);
      }
    }
  }

  private double share(Child master) throws IOException {
    return 100.0
        * (double) ((REQUEST_BYTES + REPLY.length) * character + 2 * gap)
        / master.number("poll");
  }

  /** Returns the port of a new line, whose device is socat's standard input and output. */
  private Path layCable(Path folder, String name, List<Process> cables) throws IOException {
    Path port = folder.resolve(name);
    Process socat =
        new ProcessBuilder("socat", "-d", "-d", "pty,raw,echo=0,link=" + port, "stdio").start();
    cables.add(socat);
    if (socat
        .errorReader(StandardCharsets.UTF_8)
        .lines()
        .noneMatch(line -> line.contains("starting data transfer"))) {
      throw new IOException("socat could not make a pseudo-terminal");
    }
    requireNonNull(Child.start(() -> answer(socat.getInputStream(), socat.getOutputStream())));
    return port;
  }

  private boolean answer(InputStream in, OutputStream out) throws IOException {
    long repliedAt = System.nanoTime() - gap;
    while (in.readNBytes(REQUEST_BYTES).length == REQUEST_BYTES) {
      long now = System.nanoTime();
      shortGaps.addAndGet(now - repliedAt < gap ? 1 : 0);
      repliedAt = now + (REQUEST_BYTES + REPLY.length) * character + gap;
      for (long left = repliedAt - now; left > 0; left = repliedAt - System.nanoTime()) {
        LockSupport.parkNanos(left - SPIN_NANOS);
      }
      out.write(REPLY);
      out.flush();
    }
    return true;
  }

  /** The master's process: it answers with the nanoseconds that a poll takes. */
  public static void main(String[] args) throws Exception {
    Callable<?> poll;
    if (args[0].equals("ours")) {
      poll =
          Model.METER.proxy(10, ModbusMaster.serial(args[1], args[2] + " 8N2").open().unit(1), 0)
              ::readAll;
    } else {
      SerialParameters parameters = new SerialParameters();
      parameters.setPortName(args[1]);
      parameters.setBaudRate(args[2]);
      parameters.setStopbits("2");
      parameters.setEncoding("rtu");
      ModbusSerialMaster master = new ModbusSerialMaster(parameters);
      master.connect();
      poll = () -> master.readMultipleRegisters(1, 0, 10);
    }
    Child.obey(
        words -> {
          // This one owes no gap, so it is not counted.
          requireNonNull(poll.call());
          long began = System.nanoTime();
          int polls = 0;
          for (; System.nanoTime() - began < ROUND_NANOS; polls++) {
            requireNonNull(poll.call());
          }
          return (System.nanoTime() - began) / polls;
        });
    System.exit(0);
  }
}
