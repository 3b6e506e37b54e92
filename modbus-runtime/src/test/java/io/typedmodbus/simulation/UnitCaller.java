package io.typedmodbus.simulation;

import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.Requests;
import java.util.Arrays;
import java.util.List;

/** Makes one call of a unit after another, without a model. */
final class UnitCaller extends Caller {
  double broadcastShare;

  /** Whether nothing lets its writes pass those to other units. */
  boolean ordersAcrossUnits;

  private final int mostRegisters;
  private final int addresses;
  private final double refusedShare;
  private final double storeShare;

  UnitCaller(World world, Writes writes, int id, List<Device> devices, ModbusMaster master) {
    super(world, writes, id, devices, master);
    // Requests that look alike are the hard case.
    this.mostRegisters = world.oneOf(1, 2, 2, 4);
    this.refusedShare = world.oneOf(0.0, 0.0, 0.02);
    this.addresses = world.oneOf(1, 3, 50_000, 50_000);
    this.storeShare = world.oneOf(0.0, 0.5, 1.0);
  }

  @Override
  void call(Device device) {
    ModbusUnit unit = master.unit(device.unit);
    unit = world.chance(urgentShare) ? unit.urgent() : unit;
    if (world.chance(writeShare) && writes.hasRoom()) {
      write(world.chance(broadcastShare) ? master.broadcast() : unit, device);
    } else {
      read(unit, device);
    }
  }

  private void write(ModbusUnit unit, Device device) {
    Writes.Write write = writes.begin(id, unit.isBroadcast() ? null : device);
    write.ordersAcrossUnits = ordersAcrossUnits;
    int address = Device.STORE + world.random.nextInt(3);
    int[] values = new int[world.oneOf(1, 1, 2, 3)];
    Arrays.fill(values, write.number);
    Request<Boolean> request =
        values.length == 1 && world.chance(0.7)
            ? Requests.writeSingleRegister(address, write.number)
            : Requests.writeMultipleRegisters(address, values);
    follow(
        () -> "the call to " + request + " (write " + write.number + ") of unit " + unit.id(),
        device,
        1,
        () -> unit.sendAsync(request),
        (result, failure) -> judge.write(write, failure));
  }

  private void read(ModbusUnit unit, Device device) {
    int address =
        world.chance(refusedShare)
            ? Device.UNMAPPED
            : world.chance(storeShare)
                ? Device.STORE + world.random.nextInt(Math.min(2, addresses))
                : world.random.nextInt(addresses);
    Request<int[]> request =
        Requests.readHoldingRegisters(
            address, (int) world.between(Math.min(2, mostRegisters), mostRegisters));
    Writes.Reader reader = writes.beginRead(id);
    follow(
        () -> "the call to " + request + " of unit " + unit.id(),
        device,
        1,
        () -> unit.sendAsync(request),
        (values, failure) -> judge.read(device, address, values, failure, reader));
  }
}
