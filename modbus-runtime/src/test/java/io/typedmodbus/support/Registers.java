package io.typedmodbus.support;

import io.typedmodbus.annotation.DataType;
import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.device.AsyncProxy;
import io.typedmodbus.device.DeviceProxy;
import io.typedmodbus.device.Field;
import io.typedmodbus.device.Layout;
import io.typedmodbus.device.Point;
import io.typedmodbus.device.Shape;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.value.Format;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** A model with one plain register at each of some addresses, named by its address. */
public final class Registers {
  private final Map<Integer, Integer> values = new HashMap<>();

  public static Layout<Registers> layout(int... addresses) {
    Shape<Registers> shape = Shape.ofClass(Registers::new);
    for (int address : addresses) {
      shape.field(
          Field.holdingRegister(
              "at" + address, address, Format.of(DataType.UINT16, Endianness.BIG_ENDIAN).toInt()),
          model -> model.values.get(address),
          (model, value) -> model.values.put(address, value));
    }
    return Layout.builder("Registers", shape).build();
  }

  public static DeviceProxy<Registers> proxy(ModbusUnit unit, int... addresses) {
    return new DeviceProxy<>(layout(addresses), unit, 0) {};
  }

  public static AsyncProxy<Registers> async(DeviceProxy<Registers> proxy) {
    return new AsyncProxy<>(proxy) {};
  }

  @SuppressWarnings("unchecked") // all of its fields are integers
  public static Point<Registers, Integer> at(DeviceProxy<Registers> proxy, int address) {
    return (Point<Registers, Integer>) proxy.root().find("at" + address);
  }

  public int at(int address) {
    return values.get(address);
  }

  @Override
  public String toString() {
    return new TreeMap<>(values).toString();
  }
}
