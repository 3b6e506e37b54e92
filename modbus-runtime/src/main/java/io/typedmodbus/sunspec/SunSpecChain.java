package io.typedmodbus.sunspec;

import io.typedmodbus.DeviceException;
import io.typedmodbus.ExceptionCode;
import io.typedmodbus.ModbusException;
import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.master.ModbusUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The places of a device's SunSpec models, which differ from make to make. Immutable.
 *
 * <pre>{@code
 * InverterProxy inverter = new InverterProxy(unit, SunSpecChain.walk(unit).baseOf(103));
 * }</pre>
 */
public final class SunSpecChain {
  /** The place of one model in a device. Immutable. */
  public static final class Model {
    private final int id;
    private final int base;
    private final int length;

    private Model(int id, int base, int length) {
      this.id = id;
      this.base = base;
      this.length = length;
    }

    /** Returns the model's number. */
    public int id() {
      return id;
    }

    /** Returns the wire address of its id, which a proxy takes as its base. */
    public int base() {
      return base;
    }

    /** Returns the number of registers that follow its id and its length. */
    public int length() {
      return length;
    }

    @Override
    public String toString() {
      return "model " + id + " at " + base;
    }
  }

  private static final int[] MARKER = {0x5375, 0x6E53}; // "SunS"
  private static final int[] USUAL_ADDRESSES = {40_000, 50_000, 0, 4096, 1000};
  private static final int HEADER = 2;
  private static final int END = 0xFFFF;

  private final String device;
  private final List<Model> models;
  // The address at which the device fell silent, or -1.
  private final int silentAt;

  private SunSpecChain(ModbusUnit unit, List<Model> models, int silentAt) {
    this.silentAt = silentAt;
    this.device = unit.toString();
    this.models = List.copyOf(models);
  }

  /**
   * Finds the marker "SunS" in the holding registers, and follows the ids and lengths after it. If
   * the device stays silent where the next model would be, the chain has the models so far; see
   * {@link #hasEnd}.
   *
   * @param markerAddresses the wire addresses to try; with none, 40000, 50000, 0, 4096 and 1000
   * @throws ModbusException if the device has no marker, or a read fails
   */
  public static SunSpecChain walk(ModbusUnit unit, int... markerAddresses) {
    List<Model> models = new ArrayList<>();
    int address =
        findMarker(unit, markerAddresses.length == 0 ? USUAL_ADDRESSES : markerAddresses)
            + MARKER.length;
    while (address < 0xFFFF) {
      int[] header = readHeader(unit, address);
      if (header == null) {
        return new SunSpecChain(unit, models, address);
      }
      // Some devices end the chain with zeros, or with nothing.
      if (header.length == 0 || header[0] == END || header[0] == 0) {
        break;
      }
      models.add(new Model(header[0], address, header[1]));
      address += HEADER + header[1];
    }
    return new SunSpecChain(unit, models, -1);
  }

  /** Returns null if the device stays silent twice, since one lost reply must not end the chain. */
  private static int @Nullable [] readHeader(ModbusUnit unit, int address) {
    for (int tries = 0; tries < 2; tries++) {
      try {
        return readIfThere(unit, address, HEADER);
      } catch (ModbusException e) {
        if (!e.isNoAnswer()) {
          throw e;
        }
      }
    }
    return null;
  }

  private static int findMarker(ModbusUnit unit, int[] addresses) {
    ModbusException first = null;
    for (int address : addresses) {
      try {
        if (Arrays.equals(readIfThere(unit, address, MARKER.length), MARKER)) {
          return address;
        }
      } catch (DeviceException | ModbusTimeoutException e) {
        // Some devices fail, or are silent, at an address that they lack.
        first = first == null ? e : first;
      }
    }
    if (first != null) {
      throw first;
    }
    throw new ModbusException(
        unit
            + " has no SunSpec marker at any of "
            + Arrays.toString(addresses)
            + "; check the unit id, or give the marker's address");
  }

  private static int[] readIfThere(ModbusUnit unit, int address, int count) {
    try {
      return unit.readHoldingRegisters(address, count);
    } catch (DeviceException e) {
      if (e.code() != ExceptionCode.ILLEGAL_DATA_ADDRESS
          && e.code() != ExceptionCode.ILLEGAL_DATA_VALUE) {
        throw e;
      }
      return new int[0];
    }
  }

  private static List<Integer> idsOf(List<Model> models) {
    return models.stream().map(Model::id).toList();
  }

  /** Returns the models in their order. An id can occur more than once. */
  public List<Model> models() {
    return models;
  }

  /**
   * Returns whether the device marked or refused the end of its chain. If it only fell silent, it
   * may have more models than were found.
   */
  public boolean hasEnd() {
    return silentAt < 0;
  }

  private String missingEnd() {
    return hasEnd() ? "" : "; the chain has no end, since no reply came for address " + silentAt;
  }

  /**
   * Returns the base of the first model with an id.
   *
   * @throws ModbusException if the device has none
   */
  public int baseOf(int modelId) {
    return models.stream()
        .filter(model -> model.id == modelId)
        .findFirst()
        .orElseThrow(
            () ->
                new ModbusException(
                    device
                        + " has no SunSpec model "
                        + modelId
                        + ", only "
                        + idsOf(models)
                        + missingEnd()))
        .base;
  }

  @Override
  public String toString() {
    return "SunSpec models " + idsOf(models) + " of " + device + missingEnd();
  }
}
