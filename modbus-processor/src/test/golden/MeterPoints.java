package golden;

import io.typedmodbus.annotation.DataType;
import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.device.Field;
import io.typedmodbus.device.Layout;
import io.typedmodbus.device.Point;
import io.typedmodbus.device.Repetition;
import io.typedmodbus.device.Shape;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.value.Binding;
import io.typedmodbus.value.Codecs;
import io.typedmodbus.value.EnumCodes;
import io.typedmodbus.value.Format;
import io.typedmodbus.value.Slots;
import java.util.List;
import javax.annotation.processing.Generated;

/** The points of {@link Meter}: typed keys for reading subsets, batches, polls and listeners. */
@Generated("io.typedmodbus.processor.ModbusProcessor")
@SuppressWarnings({"deprecation", "removal"})
public final class MeterPoints {
  static final Layout<Meter> layout = Layout.builder("Meter", ShapeOfMeter.create())
      .maxRegisters(80)
      .unreadable(Table.INPUT_REGISTERS, 50, 59)
      .build();

  /** The point of relay. Coil 0 (00001). */
  public static final Point<Meter, Boolean> RELAY = point("relay");

  /** The point of voltage: The voltage between line and neutral. Holding registers 0..1 (40001..40002), FLOAT32 BIG_ENDIAN, in V. */
  public static final Point<Meter, Float> VOLTAGE = point("voltage");

  /** The point of tariff. Holding register 2 (40003), UINT16. */
  public static final Point<Meter, Meter.Tariff> TARIFF = point("tariff");

  /** The point of current. Input registers 0..1 (30001..30002), UINT32 WORD_SWAPPED, times 0.001, NaN when absent. */
  public static final Point<Meter, Double> CURRENT = point("current");

  /** The point of channels. A block at offset 100. */
  public static final Point<Meter, List<Meter.Channel>> CHANNELS = point("channels");

  private MeterPoints() {
  }

  /** Returns the point of channels[i]. A block at offset 100, plus 2 for each step of the index. */
  public static Point<Meter, Meter.Channel> channelsAt(int index) { return point("channels[" + index + "]"); }

  /** Returns the point of channels[i].pulses: counted since the last reset. Input registers 100..101 (30101..30102), plus 2 for each step of the index, UINT32 BIG_ENDIAN. */
  public static Point<Meter, Long> channelsPulses(int index) { return point("channels[" + index + "].pulses"); }

  private static <T> Point<Meter, T> point(String name) {
    return layout.point(name);
  }

  /** Tells an incremental build what this class was generated from. */
  static Object[] madeFrom() {
    return new Object[] {Meter_Channel_Facts.class};
  }

  private static final class ShapeOfChannel extends Binding<Meter.Channel> {
    static Shape<Meter.Channel> create() {
      Shape<Meter.Channel> shape = Shape.ofComponents((old, slots) -> new Meter.Channel(
          slots.getLong(0)));
      ShapeOfChannel.addTo(shape);
      return shape;
    }

    static void addTo(Shape<Meter.Channel> shape) {
      shape.bind(new ShapeOfChannel());
      shape.field(Field.inputRegister("pulses", 0, Format.of(DataType.UINT32, Endianness.BIG_ENDIAN)
          .asLong()).javaType(long.class).description("counted since the last reset"));
    }

    @Override
    @SuppressWarnings("fallthrough")
    public void get(Meter.Channel model, int from, int to, Slots slots) {
      switch (from) {
        case 0: slots.put(0, model.pulses()); if (to == 1) return;
        default:
      }
    }
  }

  private static final class ShapeOfMeter extends Binding<Meter> {
    static Shape<Meter> create() {
      Shape<Meter> shape = Shape.ofClass(Meter::new);
      ShapeOfMeter.addTo(shape);
      return shape;
    }

    static void addTo(Shape<Meter> shape) {
      shape.bind(new ShapeOfMeter());
      shape.field(Field.coil("relay", 0, Codecs.flag()).javaType(boolean.class));
      shape.field(Field.holdingRegister("voltage", 0,
          Format.of(DataType.FLOAT32, Endianness.BIG_ENDIAN).asFloat()).javaType(float.class)
          .description("The voltage between line and neutral.").unit("V"));
      shape.field(Field.holdingRegister("tariff", 2,
          Format.of(DataType.UINT16, Endianness.BIG_ENDIAN).toEnum(CodesOfTariff.codes))
          .javaType(Meter.Tariff.class));
      shape.field(Field.inputRegister("current", 0,
          Format.of(DataType.UINT32, Endianness.WORD_SWAPPED).scale(0.001).absent(0xFFFFFFFFL)
          .asDouble()).javaType(double.class));
      shape.blocks(Repetition.list("channels", ShapeOfChannel.create()).at(100, 2, 2));
    }

    @Override
    @SuppressWarnings("fallthrough")
    public void get(Meter model, int from, int to, Slots slots) {
      switch (from) {
        case 0: slots.put(0, model.isRelay()); if (to == 1) return;
        case 1: slots.put(1, model.voltage); if (to == 2) return;
        case 2: slots.put(2, model.tariff); if (to == 3) return;
        case 3: slots.put(3, model.current); if (to == 4) return;
        case 4: slots.put(4, model.channels); if (to == 5) return;
        default:
      }
    }

    @Override
    @SuppressWarnings("fallthrough")
    public void set(Meter model, int from, int to, Slots slots) {
      switch (from) {
        case 0: model.setRelay(slots.getBoolean(0)); if (to == 1) return;
        case 1: model.voltage = slots.getFloat(1); if (to == 2) return;
        case 2: model.tariff = slots.<Meter.Tariff>take(2); if (to == 3) return;
        case 3: model.current = slots.getDouble(3); if (to == 4) return;
        case 4: model.channels = slots.<List<Meter.Channel>>take(4); if (to == 5) return;
        default:
      }
    }
  }

  private static final class CodesOfTariff {
    static final EnumCodes<Meter.Tariff> codes = EnumCodes.of(Meter.Tariff.class);

    static {
      codes.code(Meter.Tariff.DAY, 1);
      codes.code(Meter.Tariff.NIGHT, 2);
      codes.fallback(Meter.Tariff.OTHER);
    }
  }
}
