package io.typedmodbus.sample.sunspec;

import io.typedmodbus.master.ModbusUnit;
import java.util.List;

/** The proxies of this package, at the places where a device has their models. Immutable. */
public final class SunSpecChain {
  private final ModbusUnit unit;
  private final io.typedmodbus.sunspec.SunSpecChain places;

  private SunSpecChain(ModbusUnit unit) {
    this.unit = unit;
    this.places = io.typedmodbus.sunspec.SunSpecChain.walk(unit);
  }

  /** Finds a device's models. */
  public static SunSpecChain walk(ModbusUnit unit) {
    return new SunSpecChain(unit);
  }

  /** Returns the ids of the models, in their order. */
  public List<Integer> modelIds() {
    return places.models().stream().map(model -> model.id()).distinct().toList();
  }

  /** Returns the address of the first model with an id. */
  public int baseOf(int modelId) {
    return places.baseOf(modelId);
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
