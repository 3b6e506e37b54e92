package io.typedmodbus.benchmarks;

import static java.util.Objects.requireNonNull;

import com.digitalpetri.modbus.client.ModbusTcpClient;
import com.digitalpetri.modbus.pdu.ReadHoldingRegistersRequest;
import com.digitalpetri.modbus.tcp.client.NettyTcpClientTransport;
import com.ghgande.j2mod.modbus.facade.ModbusTCPMaster;
import io.typedmodbus.device.DeviceProxy;
import io.typedmodbus.link.InMemoryLink;
import io.typedmodbus.master.ModbusMaster;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Asks with one implementation. For "PORT IN_FLIGHT MILLIS REGISTERS MODEL" it answers requests a
 * second.
 */
final class MasterProcess {
  private final int port;
  private final int inFlight;
  private final long nanos;
  private final int registers;
  private final Model model;

  private MasterProcess(String[] words) {
    port = Integer.parseInt(words[0]);
    inFlight = Integer.parseInt(words[1]);
    nanos = TimeUnit.MILLISECONDS.toNanos(Long.parseLong(words[2]));
    registers = Integer.parseInt(words[3]);
    model = Model.valueOf(words[4]);
  }

  public static void main(String[] args) throws Exception {
    // As in a program that runs for long, the library's threads are there before and after.
    try (ModbusMaster lasting = ModbusMaster.inMemory(new InMemoryLink()).open()) {
      requireNonNull(lasting);
      Child.obey(words -> new MasterProcess(words).measure(args[0]));
    }
    System.exit(0);
  }

  private double measure(String who) throws Exception {
    return switch (who) {
      case "floor" -> floor();
      case "j2mod" -> j2mod();
      case "digitalpetri" -> digitalpetri();
      default -> ours(who);
    };
  }

  private double floor() throws Exception {
    try (BareSocket socket = new BareSocket(port, registers)) {
      return blocking(() -> socket.send().receive());
    }
  }

  private double ours(String how) throws Exception {
    try (ModbusMaster master =
        ModbusMaster.tcp(Child.LOOPBACK, port).maxInFlight(inFlight).open()) {
      if (how.equals("one field")) {
        return blocking(Executors.callable(model.firstField(master.unit(1)), true));
      }
      // The first five tens of every model have the same pattern.
      List<DeviceProxy<?>> proxies = new ArrayList<>();
      for (int base = 0; base < (registers == 10 ? 50 : 1); base += 10) {
        proxies.add(model.proxy(registers, master.unit(1), base));
      }
      int[] calls = {0};
      Supplier<DeviceProxy<?>> next = () -> proxies.get(calls[0]++ % proxies.size());
      if (inFlight > 1) {
        return pipelined(() -> readAsync(next.get()));
      }
      // Waiting for a future leaves the socket to the loop, as a blocking call would without its
      // own.
      return blocking(
          how.equals("no shortcut")
              ? () -> readAsync(next.get()).get()
              : () -> next.get().readAll());
    }
  }

  private static <M> CompletableFuture<M> readAsync(DeviceProxy<M> proxy) {
    return proxy.unit().sendAsync(proxy.requestOf(proxy.root()).orElseThrow());
  }

  private double j2mod() throws Exception {
    ModbusTCPMaster master = new ModbusTCPMaster(Child.LOOPBACK, port);
    master.connect();
    try {
      return blocking(() -> master.readMultipleRegisters(1, 0, registers));
    } finally {
      master.disconnect();
    }
  }

  private double digitalpetri() throws Exception {
    ModbusTcpClient client =
        ModbusTcpClient.create(
            NettyTcpClientTransport.create(
                config -> config.setHostname(Child.LOOPBACK).setPort(port)));
    client.connect();
    ReadHoldingRegistersRequest request = new ReadHoldingRegistersRequest(0, registers);
    try {
      return inFlight > 1
          ? pipelined(() -> client.readHoldingRegistersAsync(1, request))
          : blocking(() -> client.readHoldingRegisters(1, request));
    } finally {
      client.disconnect();
    }
  }

  private double blocking(Callable<?> call) throws Exception {
    long began = System.nanoTime();
    long answered = 0;
    for (; System.nanoTime() - began < nanos; answered++) {
      requireNonNull(call.call());
    }
    return rate(answered, began);
  }

  /** Each reply's callback sends the next request. */
  private double pipelined(Supplier<CompletionStage<?>> call) {
    long began = System.nanoTime();
    LongAdder answered = new LongAdder();
    List<CompletableFuture<Boolean>> chains =
        Stream.generate(CompletableFuture<Boolean>::new).limit(inFlight).toList();
    chains.forEach(chain -> extend(chain, call, answered, began));
    chains.forEach(CompletableFuture::join);
    return rate(answered.sum(), began);
  }

  private void extend(
      CompletableFuture<Boolean> chain,
      Supplier<CompletionStage<?>> call,
      LongAdder answered,
      long began) {
    call.get()
        .whenComplete(
            (value, failure) -> {
              answered.increment();
              if (failure != null) {
                chain.completeExceptionally(failure);
              } else if (System.nanoTime() - began < nanos) {
                extend(chain, call, answered, began);
              } else {
                chain.complete(true);
              }
            });
  }

  private static double rate(long answered, long began) {
    return 1e9 * (double) answered / (double) (System.nanoTime() - began);
  }
}
