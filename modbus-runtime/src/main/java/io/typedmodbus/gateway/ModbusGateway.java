package io.typedmodbus.gateway;

import io.typedmodbus.ExceptionCode;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.VendorFunction;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.SlaveBuilder;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Builds a slave that forwards unit ids to masters: typically from TCP to a serial bus.
 *
 * <pre>{@code
 * ModbusSlave gateway =
 *     ModbusGateway.on(ModbusSlave.tcp("127.0.0.1", 5020).unit(100, localMap))
 *         .forward(bus, 1, 2, 3)
 *         .start();
 * }</pre>
 *
 * <p>Each client has one request at a time in a master's queue, so clients take turns however much
 * they send. A unit that is not forwarded, or whose link is down or full, gets exception 0x0A; one
 * that gives no usable answer gets 0x0B. So does, at once, one that its master takes for dead. A
 * request is not sent once its client has gone, or once it is older than the unit's time-out. The
 * masters stay yours to close. Not thread-safe.
 */
public final class ModbusGateway {

  private final SlaveBuilder slave;
  private final Map<Integer, VendorFunction> vendorFunctions = new ConcurrentHashMap<>();

  private ModbusGateway(SlaveBuilder slave) {
    this.slave = slave.unknownUnitCode(ExceptionCode.GATEWAY_PATH_UNAVAILABLE);
  }

  /** Begins a gateway on a slave's link, with that slave's local units, hooks and limits. */
  public static ModbusGateway on(SlaveBuilder slave) {
    return new ModbusGateway(slave);
  }

  /** Forwards each of the unit ids to the same id on a master. */
  public ModbusGateway forward(ModbusMaster master, int... ids) {
    for (int id : ids) {
      forward(id, master.unit(id));
    }
    return this;
  }

  /** Forwards one unit id to a device, whose own id may differ. A broadcast gets no answer. */
  public ModbusGateway forward(int id, ModbusUnit target) {
    slave.rawUnit(id, new Relay(target, vendorFunctions));
    return this;
  }

  /** Lets a vendor's function through at its own size. Declare it on the master too. */
  public ModbusGateway vendorFunction(VendorFunction function) {
    slave.vendorFunction(function);
    vendorFunctions.put(function.code(), function);
    return this;
  }

  /** Starts forwarding, as {@link SlaveBuilder#start} does. */
  public ModbusSlave start() {
    return slave.start();
  }
}
