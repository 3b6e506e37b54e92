package io.typedmodbus.simulation;

import io.typedmodbus.ModbusException;
import io.typedmodbus.device.BatchWriteException;
import io.typedmodbus.device.DeviceProxy;
import io.typedmodbus.device.Layout;
import io.typedmodbus.device.Point;
import io.typedmodbus.device.WriteBatch;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.support.Registers;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Makes a few calls of a proxy at once: blocking and async ones, of one request or of several. */
final class ProxyCaller extends Caller {
  /** The fields, which lie apart so that each takes a request. */
  static final int[] FIELDS = {Device.STORE, Device.STORE + 2, Device.STORE + 4};

  private static final Layout<Registers> LAYOUT = Registers.layout(FIELDS);

  private final Map<List<Object>, DeviceProxy<Registers>> proxies = new HashMap<>();

  ProxyCaller(World world, Writes writes, int id, List<Device> devices, ModbusMaster master) {
    super(world, writes, id, devices, master);
  }

  DeviceProxy<Registers> proxyOf(Device device, boolean urgent) {
    ModbusUnit unit = master.unit(device.unit);
    return proxies.computeIfAbsent(
        List.of(device.unit, urgent),
        unused -> new DeviceProxy<>(LAYOUT, urgent ? unit.urgent() : unit, 0) {});
  }

  @Override
  void call(Device device) {
    for (int calls = world.oneOf(1, 2, 3); calls > 0 && world.now() < stopAt; calls--) {
      DeviceProxy<Registers> proxy = proxyOf(device, world.chance(urgentShare));
      boolean blocks = !world.host.blocking && world.chance(0.3);
      if (world.chance(writeShare) && writes.hasRoom()) {
        write(proxy, device, blocks);
      } else {
        read(proxy, device, blocks);
      }
    }
  }

  private <R> CompletableFuture<R> block(Supplier<R> call) {
    world.host.blocking = true;
    try {
      return CompletableFuture.completedFuture(call.get());
    } catch (ModbusException e) {
      return CompletableFuture.failedFuture(e);
    } finally {
      world.host.blocking = false;
    }
  }

  private void write(DeviceProxy<Registers> proxy, Device device, boolean blocks) {
    Map<Point<Registers, Integer>, Writes.Write> parts = new LinkedHashMap<>();
    WriteBatch<Registers> batch = proxy.batch();
    for (int i = world.random.nextInt(FIELDS.length); i < FIELDS.length; i++) {
      Writes.Write write = writes.begin(id, device);
      write.seenFrom = blocks ? Long.MAX_VALUE : write.seenFrom;
      parts.put(Registers.at(proxy, FIELDS[i]), write);
      batch.set(Registers.at(proxy, FIELDS[i]), write.number);
    }
    Point<Registers, Integer> first = parts.keySet().iterator().next();
    boolean lone = parts.size() == 1 && !blocks;
    Supplier<Void> blocking =
        () -> {
          batch.write();
          return null;
        };
    follow(
        () ->
            describe(
                proxy,
                blocks,
                "write of " + parts.values().stream().map(write -> write.number).toList()),
        device,
        parts.size(),
        () ->
            blocks
                ? block(blocking)
                : lone
                    ? Registers.async(proxy).set(first, parts.get(first).number)
                    : batch.writeAsync(),
        (result, failure) ->
            lone ? judge.write(parts.get(first), failure) : judgeBatch(parts, failure));
  }

  private boolean judgeBatch(
      Map<Point<Registers, Integer>, Writes.Write> parts, Throwable failure) {
    boolean right = failure == null || judge.failed(failure);
    for (Map.Entry<Point<Registers, Integer>, Writes.Write> part : parts.entrySet()) {
      Writes.Write write = part.getValue();
      write.seenFrom = Math.min(write.seenFrom, world.now());
      BatchWriteException report = failure instanceof BatchWriteException stopped ? stopped : null;
      if (failure == null || (report != null && report.written().contains(part.getKey()))) {
        right &= judge.confirmed(write);
      } else {
        judge.unconfirmed(write, report != null && report.notWritten().contains(part.getKey()));
      }
    }
    return right;
  }

  private void read(DeviceProxy<Registers> proxy, Device device, boolean blocks) {
    Writes.Reader reader = writes.beginRead(id);
    follow(
        () -> describe(proxy, blocks, "readAll"),
        device,
        FIELDS.length,
        () -> blocks ? block(proxy::readAll) : Registers.async(proxy).readAll(),
        (all, failure) ->
            failure != null
                ? judge.failed(failure)
                : IntStream.of(FIELDS)
                    .allMatch(
                        field ->
                            judge.read(device, field, new int[] {all.at(field)}, null, reader)));
  }

  private static String describe(DeviceProxy<?> proxy, boolean blocks, String call) {
    return "the " + (blocks ? "blocking " : "async ") + call + " of unit " + proxy.unit().id();
  }
}
