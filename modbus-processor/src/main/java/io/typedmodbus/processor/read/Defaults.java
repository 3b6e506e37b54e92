package io.typedmodbus.processor.read;

import io.typedmodbus.annotation.DataType;
import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.annotation.Numbering;
import io.typedmodbus.annotation.WriteFunction;
import io.typedmodbus.processor.model.Settings;
import io.typedmodbus.processor.model.Table;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What a field takes from its device or block.
 *
 * @param amidModicon whether it counts from 0 for want of a numbering, in a MODICON device
 * @param absent the patterns for fields that state none
 * @param isEnron whether an address within the block holds 32 bits
 */
record Defaults(
    Numbering numbering,
    Endianness order,
    WriteFunction writeFunction,
    boolean amidModicon,
    Map<DataType, List<Long>> absent,
    BiPredicate<Table, Integer> isEnron) {
  static Defaults of(Settings settings) {
    Map<Table, BitSet> enron = new EnumMap<>(Table.class);
    return new Defaults(
        Numbering.ZERO_BASED,
        Endianness.BIG_ENDIAN,
        WriteFunction.AUTO,
        false,
        Map.of(),
        (table, address) ->
            address >= 0
                && enron
                    .computeIfAbsent(
                        table, unused -> settings.addressesThatAre(Settings.Trait.ENRON, table))
                    .get(address));
  }

  /** Returns those of a class with this annotation. */
  Defaults inside(@Nullable Attributes device) {
    Map<DataType, List<Long>> own = new EnumMap<>(DataType.class);
    for (Attributes each : device == null ? List.<Attributes>of() : device.nested("absent")) {
      own.computeIfAbsent(each.constant("type", DataType.class), unused -> new ArrayList<>())
          .addAll(each.longs("value"));
    }
    absent.forEach(own::putIfAbsent);
    return new Defaults(
        numbering,
        stated(device, "order", order),
        stated(device, "writeFunction", writeFunction),
        amidModicon,
        own,
        isEnron);
  }

  /** A class's addresses count from 0 unless it says otherwise. */
  Defaults numberedBy(@Nullable Numbering own) {
    return new Defaults(
        own == null ? Numbering.ZERO_BASED : own,
        order,
        writeFunction,
        own == null && (amidModicon || numbering == Numbering.MODICON),
        absent,
        isEnron);
  }

  /** Returns those of a block at an offset. */
  Defaults at(int offset) {
    return new Defaults(
        numbering,
        order,
        writeFunction,
        amidModicon,
        absent,
        (table, address) -> isEnron.test(table, offset + address));
  }

  private static <E extends Enum<E>> E stated(
      @Nullable Attributes device, String name, E otherwise) {
    return device != null && device.states(name)
        ? device.constant(name, otherwise.getDeclaringClass())
        : otherwise;
  }
}
