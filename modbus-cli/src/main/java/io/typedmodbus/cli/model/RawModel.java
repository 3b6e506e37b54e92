package io.typedmodbus.cli.model;

import io.typedmodbus.annotation.DataType;
import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.annotation.Padding;
import io.typedmodbus.device.Field;
import io.typedmodbus.device.Layout;
import io.typedmodbus.device.Shape;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.value.Binding;
import io.typedmodbus.value.Codec;
import io.typedmodbus.value.Codecs;
import io.typedmodbus.value.Format;
import io.typedmodbus.value.Slots;
import java.util.Collection;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Registers of one type as a model, in which each field is named by its address. */
public final class RawModel {
  private static final class ArrayBinding extends Binding<@Nullable Object[]> {
    @Override
    public void get(@Nullable Object[] values, int from, int to, Slots slots) {
      IntStream.range(from, to).forEach(i -> slots.put(i, values[i]));
    }

    @Override
    public void set(@Nullable Object[] values, int from, int to, Slots slots) {
      IntStream.range(from, to).forEach(i -> values[i] = slots.take(i));
    }
  }

  private final Table table;
  private final Codec<?> codec;

  /** The length, in registers, is that of a string or of bytes. */
  public RawModel(Table table, DataType type, Endianness order, int length) {
    this.table = table;
    this.codec = table.holdsBits() ? Codecs.bit() : codecOf(type, order, length);
  }

  private static Codec<?> codecOf(DataType type, Endianness order, int length) {
    return switch (type) {
      case STRING -> Codecs.string(length, order, "ISO-8859-1", Padding.NUL);
      case BYTES -> Codecs.bytes(length, order);
      case FLOAT16, FLOAT32 -> Format.of(type, order).toBoxedFloat();
      case FLOAT64 -> Format.of(type, order).toBoxedDouble();
      default -> Format.of(type, order).toBigInteger();
    };
  }

  /** Returns the addresses of values that follow each other. */
  public List<Integer> addressesFrom(int first, int count) {
    return IntStream.range(0, count).mapToObj(i -> first + i * codec.registers()).toList();
  }

  public Model<?> at(Collection<Integer> addresses) {
    Shape<@Nullable Object[]> shape = Shape.ofClass(() -> new Object[addresses.size()]);
    shape.bind(new ArrayBinding());
    int free = 0;
    for (int address : new TreeSet<>(addresses)) {
      if (address < free || address + codec.registers() > 0x10000) {
        throw new IllegalArgumentException(
            "the value at "
                + address
                + (address < free ? " overlaps the one before" : " would end past address 65535")
                + "; check the addresses, --count and --type");
      }
      free = address + codec.registers();
      String name = String.valueOf(address);
      shape.field(
          switch (table) {
            case COILS -> Field.coil(name, address, codec);
            case DISCRETE_INPUTS -> Field.discreteInput(name, address, codec);
            case HOLDING_REGISTERS -> Field.holdingRegister(name, address, codec);
            case INPUT_REGISTERS -> Field.inputRegister(name, address, codec);
          });
    }
    return new Model<>(Layout.builder(table.holdsBits() ? "Bits" : "Registers", shape).build(), 0);
  }
}
