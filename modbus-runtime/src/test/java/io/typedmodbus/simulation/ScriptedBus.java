package io.typedmodbus.simulation;

import static io.typedmodbus.simulation.World.MS;
import static io.typedmodbus.simulation.World.SECOND;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.ModbusException;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.SerialSettings;
import io.typedmodbus.link.line.Medium;
import io.typedmodbus.link.wire.Route;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.master.SimulatedMasters;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.poll.Poll;
import io.typedmodbus.poll.SimulatedPollers;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Registers;
import io.typedmodbus.support.Scope;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * A master whose devices do what a test says, in virtual time. Unless told, each answers in 20 ms.
 */
abstract class ScriptedBus {
  static final int SILENCE = -1;

  @RegisterExtension static final QuietLog QUIET = new QuietLog();

  /** A request that the master has sent. */
  record Asked(long millis, Frame frame) {
    int unit() {
      return frame.unit();
    }

    int address() {
      return frame.word(1);
    }

    boolean isWrite() {
      return frame.pdu()[0] != 3;
    }

    /** Returns text such as "1 reads 100" or "2 writes 7", where 7 is the value. */
    @Override
    public String toString() {
      return unit() + (isWrite() ? " writes " + frame.serialNumber() : " reads " + address());
    }
  }

  final World world = new World(1, false);
  final List<Asked> asked = new ArrayList<>();
  final List<End> wires = new ArrayList<>();

  /** What has been written, by address. Every other register holds its address. */
  final Map<Integer, Integer> registers = new HashMap<>();

  /** Gives the milliseconds after which a request is answered, or {@link #SILENCE}. */
  ToIntFunction<Asked> device = request -> 20;

  /** Gives the exception code with which a request is answered, or 0. */
  ToIntFunction<Asked> refusal = request -> 0;

  String port = "115200";
  boolean unplugged;
  ModbusMaster master;
  private Framing framing;

  final void open(Medium medium, Framing chosen, UnaryOperator<MasterBuilder> settings) {
    master = SimulatedMasters.open(settings.apply(builder(medium, chosen)), world.host);
    pass(1);
  }

  /** Opens a master that listens, and returns what has its device dial in. */
  final Runnable openListening(UnaryOperator<MasterBuilder> settings) {
    master =
        SimulatedMasters.listen(
            settings.apply(builder(Medium.CONNECTION, Framing.TCP)), world.host);
    return () -> SimulatedMasters.dialIn(master);
  }

  private MasterBuilder builder(Medium medium, Framing chosen) {
    framing = chosen;
    Route route =
        new Route(
            "bus",
            medium,
            null,
            medium == Medium.SERIAL ? SerialSettings.parse(port) : null,
            deadline -> {
              if (unplugged) {
                throw new IOException("unplugged");
              }
              End wire = new End(world, medium, "master");
              wire.onWrite =
                  bytes -> Frame.split(chosen, bytes).forEach(request -> hear(request, wire));
              wires.add(wire);
              return wire;
            });
    return SimulatedMasters.builder(route, chosen);
  }

  /** Answers with another register's value, as if to an earlier request of unit 1. */
  final void sendValue(long delayMillis, int value) {
    send(delayMillis, Hex.frame(framing, 0, "01 03 02 %04X".formatted(value)));
  }

  /** Has the device leave a read of unit 1 unanswered, and then answer again. */
  final void loseRead(int address) {
    ToIntFunction<Asked> usual = device;
    device = request -> SILENCE;
    assertThat(valueOf(1, address)).isEqualTo(-1);
    device = usual;
  }

  /** Reads unit 1, checks the value, and returns how many milliseconds that took. */
  final long millisToRead(int address) {
    long began = millis();
    assertThat(valueOf(1, address)).isEqualTo(address);
    return millis() - began;
  }

  final void openSerial(UnaryOperator<MasterBuilder> settings) {
    open(Medium.SERIAL, Framing.RTU, settings);
  }

  final void openSerial() {
    openSerial(builder -> builder);
  }

  final void openTcp(UnaryOperator<MasterBuilder> settings) {
    open(Medium.CONNECTION, Framing.TCP, settings);
  }

  private void hear(Frame frame, End wire) {
    Asked request = new Asked(millis(), frame);
    asked.add(request);
    int delay = device.applyAsInt(request);
    if (delay != SILENCE && frame.unit() != 0) {
      int code = refusal.applyAsInt(request);
      byte[] pdu =
          code == 0 ? carryOut(request) : new byte[] {(byte) (frame.pdu()[0] | 0x80), (byte) code};
      world.after(
          delay * MS, () -> wire.arrive(new Frame(frame.id(), frame.unit(), pdu).encode(framing)));
    }
  }

  private byte[] carryOut(Asked request) {
    Frame frame = request.frame;
    if (request.isWrite()) {
      registers.put(request.address(), frame.serialNumber());
      return Arrays.copyOf(frame.pdu(), 5);
    }
    ByteBuffer pdu =
        ByteBuffer.allocate(2 + 2 * frame.count()).put((byte) 3).put((byte) (2 * frame.count()));
    IntStream.range(request.address(), request.address() + frame.count())
        .forEach(
            address -> pdu.putChar((char) registers.getOrDefault(address, address).intValue()));
    return pdu.array();
  }

  /** Has bytes reach the master after a delay. */
  final void send(long delayMillis, String hex) {
    world.after(delayMillis * MS, () -> wire().arrive(Hex.bytes(hex)));
  }

  final End wire() {
    return wires.get(wires.size() - 1);
  }

  final long millis() {
    return world.now() / MS;
  }

  final void pass(long millis) {
    world.runUntil(world.now() + millis * MS);
    assertThat(world.violation()).isNull();
  }

  /** Lets the time pass until a condition holds, and returns how many milliseconds that took. */
  final long passUntil(BooleanSupplier condition) {
    long began = millis();
    while (!condition.getAsBoolean()) {
      assertThat(millis() - began).as("the time waited").isLessThan(600_000);
      world.runNext(world.now() + SECOND);
      assertThat(world.violation()).isNull();
    }
    return millis() - began;
  }

  final <R> CompletableFuture<R> finish(CompletableFuture<R> call) {
    passUntil(call::isDone);
    return call;
  }

  final ModbusException failureOf(CompletableFuture<?> call) {
    return Scope.failureOf(finish(call), ModbusException.class);
  }

  static CompletableFuture<int[]> read(ModbusUnit unit, int address) {
    return unit.sendAsync(Requests.readHoldingRegisters(address, 1));
  }

  static CompletableFuture<Boolean> write(ModbusUnit unit, int value) {
    return unit.sendAsync(Requests.writeSingleRegister(0, value));
  }

  /** Returns a register's value, or -1 if the read fails. */
  final int valueOf(int unit, int address) {
    return finish(read(master.unit(unit), address))
        .handle((values, failure) -> values == null ? -1 : values[0])
        .join();
  }

  final void assertAllSucceed(CompletableFuture<?>... calls) {
    Stream.of(calls).forEach(call -> assertThat(finish(call)).isCompleted());
  }

  final Poll<Registers> poll(int unit, long periodMillis, int... addresses) {
    return SimulatedPollers.open(world.host)
        .poll(Registers.proxy(master.unit(unit), addresses), ofMillis(periodMillis))
        .start();
  }

  final List<String> requests() {
    return asked.stream().map(Asked::toString).toList();
  }

  /** Returns when the requests that pass a test were sent. */
  final List<Long> timesOf(Predicate<Asked> test) {
    return asked.stream().filter(test).map(Asked::millis).toList();
  }
}
