package io.typedmodbus.sample.sunspec;

import io.typedmodbus.DeviceException;
import io.typedmodbus.ExceptionCode;
import io.typedmodbus.ModbusException;
import io.typedmodbus.master.ModbusUnit;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The places of a device's SunSpec models, which differ from make to make. Immutable. */
public final class SunSpecChain {
  private static final int[] MARKER = {0x5375, 0x6E53}; // "SunS"
  private static final int[] MARKER_ADDRESSES = {40_000, 50_000, 0};
  private static final int END = 0xFFFF;

  private final ModbusUnit unit;
  private final Map<Integer, Integer> bases = new LinkedHashMap<>();

  private SunSpecChain(ModbusUnit unit) {
    this.unit = unit;
  }

  /**
   * Finds the marker, and follows the ids and lengths after it.
   *
   * @throws ModbusException if the device has no marker, or its chain no end
   */
  public static SunSpecChain walk(ModbusUnit unit) {
    SunSpecChain chain = new SunSpecChain(unit);
    for (int address = findMarker(unit) + MARKER.length; address < 0xFFFF; ) {
      int[] header = unit.readHoldingRegisters(address, 2);
      if (header[0] == END) {
        return chain;
      }
      if (header[0] == 0) {
        break;
      }
      chain.bases.putIfAbsent(header[0], address);
      address += 2 + header[1];
    }
    throw new ModbusException(
        unit + " has a chain of SunSpec models with no end, after " + chain.modelIds());
  }

  private static int findMarker(ModbusUnit unit) {
    for (int address : MARKER_ADDRESSES) {
      try {
        if (Arrays.equals(unit.readHoldingRegisters(address, MARKER.length), MARKER)) {
          return address;
        }
      } catch (DeviceException e) {
        if (e.code() != ExceptionCode.ILLEGAL_DATA_ADDRESS) {
          throw e;
        }
      }
    }
    throw new ModbusException(
        unit + " has no SunSpec marker at any of " + Arrays.toString(MARKER_ADDRESSES));
  }

  /** Returns the ids of the models, in their order. */
  public List<Integer> modelIds() {
    return List.copyOf(bases.keySet());
  }

  /** Returns the address of the first model with an id. */
  public int baseOf(int modelId) {
    Integer base = bases.get(modelId);
    if (base == null) {
      throw new ModbusException(unit + " has no SunSpec model " + modelId + ", only " + modelIds());
    }
    return base;
  }

  /** Returns model 1. */
  public CommonProxy common() {
    return new CommonProxy(unit, baseOf(1));
  }

  /** Returns model 103. */
  public InverterProxy inverter() {
    return new InverterProxy(unit, baseOf(103));
  }

  /** Returns model 160. */
  public MpptProxy mppt() {
    return new MpptProxy(unit, baseOf(160));
  }
}
