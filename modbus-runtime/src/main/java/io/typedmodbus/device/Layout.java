package io.typedmodbus.device;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.ForGeneratedCode;
import io.typedmodbus.pdu.DeviceIdentification;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.pdu.internal.Check;
import io.typedmodbus.pdu.internal.Functions;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of a device: its fields, laid out, and the limits of its requests. Immutable.
 *
 * @param <M> the device's class
 */
@ForGeneratedCode
public final class Layout<M> {
  /**
   * The attributes of {@code ModbusDevice}.
   *
   * @param <M> the device's class
   */
  public static final class Builder<M> {
    private final String name;
    private final Shape<M> shape;
    private final Map<Table, BitSet> unreadable = new EnumMap<>(Table.class);
    private int maxRegisters = Functions.MAX_READ_REGISTERS;
    private int maxBits = Functions.MAX_READ_BITS;
    private int maxGap;
    private int alignment = 1;
    private boolean mergeWrites = true;
    private boolean maskWrite = true;
    private @Nullable DeviceIdentification identification;

    private Builder(String name, Shape<M> shape) {
      this.name = name;
      this.shape = shape;
    }

    /** Sets the most registers in a request. */
    public Builder<M> maxRegisters(int value) {
      maxRegisters = value;
      return this;
    }

    /** Sets the most bits in a request. */
    public Builder<M> maxBits(int value) {
      maxBits = value;
      return this;
    }

    /** Sets the widest gap that a read may cross. */
    public Builder<M> maxGap(int value) {
      maxGap = value;
      return this;
    }

    /** Sets what the start and count of a register read are multiples of. */
    public Builder<M> alignment(int value) {
      alignment = value;
      return this;
    }

    /** Adds wire addresses, both included, that no read may touch. */
    public Builder<M> unreadable(Table table, int first, int last) {
      unreadable.computeIfAbsent(table, unused -> new BitSet()).set(first, last + 1);
      return this;
    }

    /** Sets whether adjacent fields may share a write. */
    public Builder<M> mergeWrites(boolean value) {
      mergeWrites = value;
      return this;
    }

    /** Sets whether function 0x16 is tried. */
    public Builder<M> maskWrite(boolean value) {
      maskWrite = value;
      return this;
    }

    /** Sets one object of the device identification. */
    public Builder<M> identification(int objectId, String text) {
      identification =
          (identification == null ? DeviceIdentification.of("", "", "") : identification)
              .with(objectId, text);
      return this;
    }

    /** Lays the device out. */
    public Layout<M> build() {
      return new Layout<>(this);
    }
  }

  final String name;
  final Group root;
  final List<Leaf> leaves = new ArrayList<>();
  final List<Repeat> counted = new ArrayList<>();
  final boolean mergeWrites;
  final boolean maskWrite;
  final @Nullable DeviceIdentification identification;
  private final Map<String, Point<M, ?>> points = new HashMap<>();
  private final Map<Table, Space> spaces = new EnumMap<>(Table.class);

  private Layout(Builder<M> builder) {
    name = builder.name;
    mergeWrites = builder.mergeWrites;
    maskWrite = builder.maskWrite;
    identification = builder.identification;
    root = new Group(null, "", new Accessor(model -> model, null), 0, builder.shape);
    root.visit(this::register);
    for (Table table : Table.values()) {
      boolean bits = table.holdsBits();
      ReadLimits limits =
          new ReadLimits(
              bits ? builder.maxBits : builder.maxRegisters, bits ? 1 : builder.alignment);
      List<Leaf> inTable = leaves.stream().filter(leaf -> leaf.table == table).toList();
      spaces.put(
          table,
          new Space(
              table,
              inTable,
              limits,
              builder.maxGap,
              builder.unreadable.getOrDefault(table, new BitSet())));
    }
  }

  private void register(Node node) {
    points.put(node.path, new Point<>(this, node));
    if (node instanceof Leaf leaf) {
      leaf.index = leaves.size();
      leaf.factor = leaf.field.scaleFactor.isEmpty() ? null : leaf.lookUp(leaf.field.scaleFactor);
      leaves.add(leaf);
      if (leaf.factor != null) {
        leaf.factor.dependants.add(leaf);
      }
    } else if (node instanceof Repeat repeat && repeat.isCounted()) {
      repeat.resolve();
      repeat.counter().dependants.add(repeat);
      counted.add(repeat);
    }
  }

  /** Begins a layout. */
  public static <M> Builder<M> builder(String name, Shape<M> shape) {
    return new Builder<>(name, shape);
  }

  /** Returns the point with a name such as "modules[3].current". */
  public <T> Point<M, T> point(String path) {
    Point<M, ?> point = points.get(path);
    if (point == null) {
      throw new IllegalArgumentException(
          name + " has no " + path + "; an index runs from 0 to below the block's count");
    }
    return Node.cast(point);
  }

  Point<M, ?> pointOf(Node node) {
    return point(node.path);
  }

  Space space(Table table) {
    return requireNonNull(spaces.get(table));
  }

  /** Refuses a base at which the device would not fit, or not be aligned. */
  int checkBase(int base) {
    int end =
        leaves.stream()
            .filter(leaf -> leaf.countedItem == null)
            .mapToInt(leaf -> leaf.end)
            .max()
            .orElse(0);
    Check.range("the base address of " + name, base, 0, 0x10000 - end);
    int alignment = space(Table.HOLDING_REGISTERS).limits.alignment();
    if (base % alignment != 0) {
      throw new IllegalArgumentException(
          "the base address of "
              + name
              + " must be a multiple of its alignment, "
              + alignment
              + ", but is "
              + base);
    }
    return base;
  }
}
