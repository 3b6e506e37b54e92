package io.typedmodbus.benchmarks;

import static java.util.Objects.requireNonNull;

import com.digitalpetri.modbus.client.ModbusTcpClient;
import com.digitalpetri.modbus.pdu.ReadHoldingRegistersRequest;
import com.digitalpetri.modbus.tcp.client.NettyTcpClientTransport;
import com.ghgande.j2mod.modbus.facade.ModbusTCPMaster;
import io.typedmodbus.master.ModbusMaster;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Asks with one implementation. For "PORT IN_FLIGHT CONNECTIONS MILLIS" it answers requests a
 * second.
 */
final class MasterProcess {
  private final int port;
  private final int inFlight;
  private final int connections;
  private final long nanos;

  private MasterProcess(String[] words) {
    port = Integer.parseInt(words[0]);
    inFlight = Integer.parseInt(words[1]);
    connections = Integer.parseInt(words[2]);
    nanos = TimeUnit.MILLISECONDS.toNanos(Long.parseLong(words[3]));
  }

  public static void main(String[] args) throws Exception {
    Child.obey(words -> new MasterProcess(words).measure(args[0]));
    System.exit(0);
  }

  private double measure(String who) throws Exception {
    return switch (who) {
      case "floor" -> connections > 1 ? crowd() : floor(false);
      case "floor with deadlines" -> floor(true);
      case "ours" -> ours(false);
      case "one-field" -> ours(true);
      case "shortcut" -> mixed(true);
      case "no shortcut" -> mixed(false);
      case "j2mod" -> j2mod();
      default -> digitalpetri();
    };
  }

  private double floor(boolean deadlines) throws IOException {
    try (Socket socket = Floor.connect(port)) {
      socket.setSoTimeout(deadlines ? Floor.DEADLINE_MILLIS : 0);
      long began = System.nanoTime();
      return rate(Floor.ask(socket, inFlight, began + nanos), began);
    }
  }

  /** One thread for all connections: one each would take the processors that the slave needs. */
  private double crowd() throws IOException {
    try (Selector selector = Selector.open()) {
      ByteBuffer request = ByteBuffer.wrap(Floor.REQUEST);
      for (int i = 0; i < connections; i++) {
        SocketChannel channel =
            SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        channel.setOption(StandardSocketOptions.TCP_NODELAY, true);
        // Answered, so the slave has finished accepting it.
        Floor.ask(channel.socket(), 1, System.nanoTime());
        channel
            .configureBlocking(false)
            .register(selector, SelectionKey.OP_READ, ByteBuffer.allocate(Floor.REPLY.length));
      }
      for (SelectionKey key : selector.keys()) {
        ((SocketChannel) key.channel()).write(request.clear());
      }
      long began = System.nanoTime();
      long answered = 0;
      for (int open = connections; open > 0; selector.selectedKeys().clear()) {
        selector.select();
        for (SelectionKey key : selector.selectedKeys()) {
          SocketChannel channel = (SocketChannel) key.channel();
          ByteBuffer reply = (ByteBuffer) key.attachment();
          if (channel.read(reply.clear()) != Floor.REPLY.length || reply.get(7) != Floor.REPLY[7]) {
            throw new IOException("the reply is wrong");
          }
          answered++;
          if (System.nanoTime() - began < nanos) {
            channel.write(request.clear());
          } else {
            channel.close();
            open--;
          }
        }
      }
      return rate(answered, began);
    }
  }

  private double ours(boolean oneField) throws Exception {
    try (ModbusMaster master =
        ModbusMaster.tcp(Child.LOOPBACK, port).maxInFlight(inFlight).open()) {
      FiveProxy proxy = new FiveProxy(master.unit(1));
      return inFlight > 1
          ? pipelined(proxy.async()::readAll)
          : oneField ? blocking(() -> proxy.readVoltage() > 0) : blocking(proxy::readAll);
    }
  }

  /**
   * Waiting for a future leaves the socket to the loop, as a blocking call would without its own.
   */
  private double mixed(boolean shortcut) throws Exception {
    try (ModbusMaster master = ModbusMaster.tcp(Child.LOOPBACK, port).open()) {
      MixedProxy proxy = new MixedProxy(master.unit(1));
      return blocking(shortcut ? proxy::readAll : () -> proxy.async().readAll().get());
    }
  }

  private double j2mod() throws Exception {
    ModbusTCPMaster master = new ModbusTCPMaster(Child.LOOPBACK, port);
    master.connect();
    try {
      return blocking(() -> master.readMultipleRegisters(1, 0, 10));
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
    ReadHoldingRegistersRequest request = new ReadHoldingRegistersRequest(0, 10);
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
