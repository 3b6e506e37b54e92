package io.typedmodbus.slave;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.pdu.Table;
import io.typedmodbus.pdu.internal.Check;
import java.util.EnumMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Ranges of addresses, each with callbacks that get and set its values. Bits are the values 0 and
 * 1. A read may span adjacent ranges; a write must lie within one, so that its setter can take or
 * refuse it whole. Callbacks run one at a time, holding this object's monitor, and may throw a
 * {@link Refusal}.
 */
public final class AddressRanges extends TableHandler {
  /** Supplies the values of a part of a range. */
  @FunctionalInterface
  public interface Getter {
    /** Returns exactly {@code count} values from the address on. */
    int[] get(int address, int count);
  }

  /** Takes the values written to a part of a range. */
  @FunctionalInterface
  public interface Setter {
    /** Takes the values from the address on. */
    void set(int address, int[] values);
  }

  private record Part(int end, Getter getter, @Nullable Setter setter) {}

  private final Map<Table, NavigableMap<Integer, Part>> parts = new EnumMap<>(Table.class);

  /** Creates a handler with no ranges. */
  public AddressRanges() {}

  /** Adds a range that can only be read, and returns this. */
  public AddressRanges add(Table table, int address, int count, Getter getter) {
    return insert(table, address, count, getter, null);
  }

  /** Adds a range of coils or holding registers that can be written too, and returns this. */
  public AddressRanges add(Table table, int address, int count, Getter getter, Setter setter) {
    if (table != Table.COILS && table != Table.HOLDING_REGISTERS) {
      throw new IllegalArgumentException("no function writes " + table + "; leave the setter out");
    }
    return insert(table, address, count, getter, requireNonNull(setter, "setter"));
  }

  private synchronized AddressRanges insert(
      Table table, int address, int count, Getter getter, @Nullable Setter setter) {
    Check.span(address, count, 0x10000);
    Map.Entry<Integer, Part> before = partsOf(table).lowerEntry(address + count);
    if (before != null && before.getValue().end > address) {
      throw new IllegalArgumentException(
          table.describe(address, count)
              + " overlap "
              + table.describe(before.getKey(), before.getValue().end - before.getKey()));
    }
    partsOf(table)
        .put(address, new Part(address + count, requireNonNull(getter, "getter"), setter));
    return this;
  }

  private NavigableMap<Integer, Part> partsOf(Table table) {
    return parts.computeIfAbsent(table, unused -> new TreeMap<>());
  }

  private synchronized @Nullable Part partAt(Table table, int address) {
    Map.Entry<Integer, Part> entry = partsOf(table).floorEntry(address);
    return entry != null && address < entry.getValue().end ? entry.getValue() : null;
  }

  @Override
  public boolean serves(Table table, int address) {
    return partAt(table, address) != null;
  }

  @Override
  synchronized int[] load(Table table, int address, int count) {
    int[] values = new int[count];
    for (int done = 0; done < count; ) {
      Part part = partAt(table, address + done);
      if (part == null) {
        throw Refusal.illegalAddress();
      }
      int wanted = Math.min(count - done, part.end - address - done);
      int[] got = part.getter.get(address + done, wanted);
      if (got.length != wanted) {
        throw new IllegalStateException(
            "the getter of "
                + table.describe(address + done, wanted)
                + " returned "
                + got.length
                + " values");
      }
      System.arraycopy(got, 0, values, done, wanted);
      done += wanted;
    }
    return values;
  }

  @Override
  synchronized void store(Table table, int address, int[] values) {
    Part part = partAt(table, address);
    if (part == null || part.setter == null || address + values.length > part.end) {
      throw Refusal.illegalAddress();
    }
    part.setter.set(address, values);
  }
}
