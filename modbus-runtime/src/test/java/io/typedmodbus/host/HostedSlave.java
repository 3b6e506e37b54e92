package io.typedmodbus.host;

import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.RegisterSpan;
import io.typedmodbus.slave.SlaveHandler;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** A slave in a process of its own. It prints its port, and obeys one command a line. */
public final class HostedSlave {
  private static final List<Integer> WRITTEN = new CopyOnWriteArrayList<>();
  private static final List<Thread> HOGS = new ArrayList<>();
  private static volatile CompletableFuture<?> gate = CompletableFuture.completedFuture(true);
  private static volatile int handlerMillis;

  private HostedSlave() {}

  public static void main(String[] args) throws Exception {
    SlaveHandler handler =
        new SlaveHandler() {
          @Override
          public void readHoldingRegisters(RegisterSpan registers) {
            for (long end = System.nanoTime() + handlerMillis * 1_000_000L;
                System.nanoTime() < end; ) {
              LockSupport.parkNanos(1_000_000);
            }
          }

          @Override
          public void writeHoldingRegisters(RegisterSpan registers) {
            gate.join();
            WRITTEN.add(registers.get(0));
          }
        };
    ModbusSlave slave = ModbusSlave.at(args[0]).unit(1, handler).start();
    System.out.println("port " + slave.port());
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      obey(line);
      System.out.println("done " + line + " " + (line.equals("written") ? WRITTEN : ""));
    }
    slave.close();
    System.exit(0);
  }

  private static void obey(String command) throws InterruptedException {
    switch (command) {
      case "block" -> gate = new CompletableFuture<>();
      case "release" -> gate.complete(null);
      case "slow" -> handlerMillis = 50;
      case "take all threads" -> takeAllThreads();
      case "free them" -> {
        for (Thread hog : HOGS) {
          hog.interrupt();
          hog.join();
        }
      }
      case "more slaves" ->
          IntStream.range(0, 25)
              .forEach(
                  i -> ModbusSlave.at("tcp://127.0.0.1:0").unit(1, new RegisterBank()).start());
      case "threads" -> System.out.println("threads " + Thread.getAllStackTraces().size());
      default -> {}
    }
  }

  /**
   * Under a limit on its address space, a few threads with large stacks are all that it can have.
   */
  private static void takeAllThreads() {
    try {
      while (HOGS.size() < 200) {
        Thread hog =
            new Thread(
                () -> {
                  while (!Thread.interrupted()) {
                    LockSupport.park();
                  }
                });
        hog.start();
        HOGS.add(hog);
      }
    } catch (OutOfMemoryError expected) {
      System.out.println("no thread left");
    }
  }
}
