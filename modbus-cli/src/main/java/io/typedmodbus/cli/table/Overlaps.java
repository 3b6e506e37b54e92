package io.typedmodbus.cli.table;

import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.pdu.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Notices registers that use the bits of earlier ones. */
final class Overlaps {
  private record Place(Table table, int address) {}

  private record Use(Register register, long mask) {}

  private final Map<Place, List<Use>> uses = new HashMap<>();
  private final Endianness usualOrder;

  Overlaps(Endianness usualOrder) {
    this.usualOrder = usualOrder;
  }

  /** Returns an earlier register that this one overlaps; if there is none, it takes its place. */
  @Nullable Register place(Register register) {
    Map<Place, Use> wanted = new LinkedHashMap<>();
    for (int i = 0; i < register.size(); i++) {
      Place place = new Place(register.table, register.address + i);
      Use use =
          new Use(
              register,
              register.enron
                  ? maskOf(register, 2 * i) << 16 | maskOf(register, 2 * i + 1)
                  : maskOf(register, i));
      for (Use earlier : uses.getOrDefault(place, List.of())) {
        // A status and a command may share an address.
        boolean sameUse =
            (earlier.register.isReadable() && register.isReadable())
                || (earlier.register.isWritable() && register.isWritable());
        if (sameUse && (earlier.mask & use.mask) != 0) {
          return earlier.register;
        }
      }
      wanted.put(place, use);
    }
    wanted.forEach(
        (place, use) -> uses.computeIfAbsent(place, unused -> new ArrayList<>(1)).add(use));
    return null;
  }

  private long maskOf(Register register, int index) {
    if (register.bit < 0 && register.typeBits() > 8) {
      return 0xFFFF;
    }
    Endianness order = Objects.requireNonNullElse(register.order, usualOrder);
    boolean lowFirst = order == Endianness.WORD_SWAPPED || order == Endianness.LITTLE_ENDIAN;
    int word = lowFirst ? index : Math.max(1, register.typeBits() / 16) - 1 - index;
    char mask =
        (char)
            ((-1L >>> (Long.SIZE - register.valueBits()) << Math.max(0, register.bit))
                >>> (16 * word));
    return order == Endianness.BYTE_SWAPPED || order == Endianness.LITTLE_ENDIAN
        ? Character.reverseBytes(mask)
        : mask;
  }
}
