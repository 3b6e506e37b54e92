package io.typedmodbus.gateway;

import io.typedmodbus.DeviceException;
import io.typedmodbus.ExceptionCode;
import io.typedmodbus.LinkException;
import io.typedmodbus.ModbusException;
import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.QueueFullException;
import io.typedmodbus.internal.Log;
import io.typedmodbus.internal.SilentUnits;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.pdu.VendorFunction;
import io.typedmodbus.pdu.internal.PduLengths;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.Refusal;
import io.typedmodbus.slave.SlaveBuilder;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
 * that gives no usable answer gets 0x0B. A unit that stays silent while others answer gets 0x0B at
 * once for up to 15 s, so that it leaves them the bus. The masters stay yours to close. Not
 * thread-safe.
 */
public final class ModbusGateway {
  private static final Duration LONGEST_REST = Duration.ofSeconds(15);

  private final SlaveBuilder slave;
  private final Map<Integer, VendorFunction> vendorFunctions = new ConcurrentHashMap<>();

  private final Map<ModbusMaster, SilentUnits> silentUnits = new HashMap<>();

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
    SilentUnits units =
        silentUnits.computeIfAbsent(target.master(), master -> new SilentUnits(LONGEST_REST));
    slave.rawUnit(id, request -> relay(target, request, units));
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

  private Optional<byte[]> relay(ModbusUnit target, byte[] pdu, SilentUnits units) {
    long began = System.nanoTime();
    if (units.restingFor(target.id(), began) != null) {
      throw new Refusal(ExceptionCode.GATEWAY_TARGET_FAILED_TO_RESPOND);
    }
    try {
      Request<byte[]> request = requestOf(pdu);
      byte[] response = target.send(request);
      units.answered(target.id());
      return target.isBroadcast() || !request.isAnswered()
          ? Optional.empty()
          : Optional.of(response);
    } catch (IllegalArgumentException unsendable) {
      throw pdu[0] == 0 || target.isBroadcast()
          ? Refusal.illegalFunction()
          : Refusal.illegalValue();
    } catch (ModbusException e) {
      if (e.isNoAnswer()) {
        long now = System.nanoTime();
        units.wasSilent(target.id(), e, now - began, now);
      } else if (e instanceof DeviceException) {
        units.answered(target.id());
      }
      Log.debug("Forwarding failed: " + e.getMessage());
      throw new Refusal(codeOf(e));
    }
  }

  private static int codeOf(ModbusException failure) {
    if (failure instanceof DeviceException refusal && refusal.code() != 0) {
      return refusal.code();
    }
    boolean noPath =
        failure instanceof LinkException
            || failure instanceof QueueFullException
            || (failure instanceof ModbusTimeoutException timeout && !timeout.wasSent());
    // 0x0A tells a client that nothing was sent, so a write in doubt must not get it.
    return noPath && !failure.isOutcomeUnknown()
        ? ExceptionCode.GATEWAY_PATH_UNAVAILABLE
        : ExceptionCode.GATEWAY_TARGET_FAILED_TO_RESPOND;
  }

  private Request<byte[]> requestOf(byte[] pdu) {
    VendorFunction vendor = vendorFunctions.get((int) pdu[0]);
    if (vendor != null) {
      return vendor
          .request(Arrays.copyOfRange(pdu, 1, pdu.length))
          .decodedBy((reply, at, length) -> Arrays.copyOfRange(reply, at, at + length));
    }
    // On RTU, the excess of an overlong request could be taken for a frame to another unit.
    int declared = new PduLengths(List.of()).ofRequest(pdu, 0, pdu.length);
    if (declared != pdu.length && declared != PduLengths.UNKNOWN) {
      throw new IllegalArgumentException("the length disagrees with the function");
    }
    return Requests.raw(pdu);
  }
}
