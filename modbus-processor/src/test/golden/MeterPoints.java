package golden;

import io.typedmodbus.annotation.DataType;
import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.device.Field;
import io.typedmodbus.device.Layout;
import io.typedmodbus.device.Point;
import io.typedmodbus.device.Repetition;
import io.typedmodbus.device.Shape;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.value.Codecs;
import io.typedmodbus.value.EnumCodes;
import io.typedmodbus.value.Format;
import java.util.List;
import javax.annotation.processing.Generated;

/**
 * The points of {@link Meter}: typed keys for reading subsets, batches, polls and listeners.
 */
@Generated("io.typedmodbus.processor.ModbusProcessor")
@SuppressWarnings({"deprecation", "removal"})
public final class MeterPoints {
  static final Layout<Meter> layout = Layout.builder("Meter", ShapeOfMeter.create())
      .maxRegisters(80)
      .unreadable(Table.INPUT_REGISTERS, 50, 59)
      .build();

  /**
   * The point of relay.
   *
   * <p>Coil 0 (00001).
   */
  public static final Point<Meter, Boolean> RELAY = point("relay");

  /**
   * The point of voltage: The voltage between line and neutral.
   *
   * <p>Holding registers 0..1 (40001..40002), FLOAT32 BIG_ENDIAN, in V.
   */
  public static final Point<Meter, Float> VOLTAGE = point("voltage");

  /**
   * The point of tariff.
   *
   * <p>Holding register 2 (40003), UINT16.
   */
  public static final Point<Meter, Meter.Tariff> TARIFF = point("tariff");

  /**
   * The point of current.
   *
   * <p>Input registers 0..1 (30001..30002), UINT32 WORD_SWAPPED, times 0.001, NaN when absent.
   */
  public static final Point<Meter, Double> CURRENT = point("current");

  /**
   * The point of channels.
   *
   * <p>A block at offset 100.
   */
  public static final Point<Meter, List<Meter.Channel>> CHANNELS = point("channels");

  private MeterPoints() {
  }

  /**
   * Returns the point of channels[i].
   *
   * <p>A block at offset 100, plus 2 for each step of the index.
   */
  public static Point<Meter, Meter.Channel> channelsAt(int index) {
    return point("channels[" + index + "]");
  }

  /**
   * Returns the point of channels[i].pulses: counted since the last reset.
   *
   * <p>Input registers 100..101 (30101..30102), plus 2 for each step of the index, UINT32
   * BIG_ENDIAN.
   */
  public static Point<Meter, Long> channelsPulses(int index) {
    return point("channels[" + index + "].pulses");
  }

  private static <T> Point<Meter, T> point(String name) {
    return layout.point(name);
  }

  private static final class ShapeOfChannel {
    static Shape<Meter.Channel> create() {
      Shape<Meter.Channel> shape = Shape.ofRecord(parts -> new Meter.Channel(
          (long) parts.get("pulses", model -> model.pulses(), 0L)));
      shape.field(
          Field.inputRegister("pulses", 0,
                  Format.of(DataType.UINT32, Endianness.BIG_ENDIAN).toLong()),
          model -> model.pulses(),
          null);
      return shape;
    }
  }

  private static final class ShapeOfMeter {
    static Shape<Meter> create() {
      Shape<Meter> shape = Shape.ofClass(Meter::new);
      shape.field(
          Field.coil("relay", 0,
                  Codecs.bit()),
          model -> model.isRelay(),
          (model, value) -> model.setRelay((boolean) value));
      shape.field(
          Field.holdingRegister("voltage", 0,
                  Format.of(DataType.FLOAT32, Endianness.BIG_ENDIAN).toFloat())
              .unit("V"),
          model -> model.voltage,
          (model, value) -> model.voltage = value);
      shape.field(
          Field.holdingRegister("tariff", 2,
                  Format.of(DataType.UINT16, Endianness.BIG_ENDIAN).toEnum(CodesOfTariff.codes)),
          model -> model.tariff,
          (model, value) -> model.tariff = value);
      shape.field(
          Field.inputRegister("current", 0,
                  Format.of(DataType.UINT32, Endianness.WORD_SWAPPED).scale(0.001)
                      .absent(0xFFFFFFFFL).toDouble()),
          model -> model.current,
          (model, value) -> model.current = value);
      shape.blocks(
          Repetition.list("channels", ShapeOfChannel.create()).at(100, 2, 2),
          model -> model.channels,
          (model, value) -> model.channels = value);
      return shape;
    }
  }

  private static final class CodesOfTariff {
    static final EnumCodes<Meter.Tariff> codes = EnumCodes.of(Meter.Tariff.class)
        .code(Meter.Tariff.DAY, 1)
        .code(Meter.Tariff.NIGHT, 2)
        .fallback(Meter.Tariff.OTHER);
  }
}
