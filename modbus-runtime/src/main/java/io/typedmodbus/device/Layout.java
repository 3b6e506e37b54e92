package io.typedmodbus.device;

import io.typedmodbus.ForGeneratedCode;
import io.typedmodbus.device.layout.DeviceSpec;
import io.typedmodbus.device.layout.DeviceTree;
import io.typedmodbus.device.layout.Node;
import io.typedmodbus.pdu.DeviceIdentification;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.text.Spelling;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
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
    private final DeviceSpec spec = new DeviceSpec();
    private @Nullable DeviceIdentification identification;

    private Builder(String name, Shape<M> shape) {
      this.name = name;
      this.shape = shape;
    }

    /** Sets the most registers in a request. */
    public Builder<M> maxRegisters(int value) {
      spec.maxRegisters = value;
      return this;
    }

    /** Sets the most bits in a request. */
    public Builder<M> maxBits(int value) {
      spec.maxBits = value;
      return this;
    }

    /** Sets the widest gap that a read may cross. */
    public Builder<M> maxGap(int value) {
      spec.maxGap = value;
      return this;
    }

    /** Sets what the start and count of a register read are multiples of. */
    public Builder<M> alignment(int value) {
      spec.alignment = value;
      return this;
    }

    /** Adds wire addresses, both included, that no read may touch. */
    public Builder<M> unreadable(Table table, int first, int last) {
      return add(spec.unreadable, table, first, last);
    }

    /** Adds wire addresses that a read may cross. */
    public Builder<M> reserved(Table table, int first, int last) {
      return add(spec.reserved, table, first, last);
    }

    /** Adds wire addresses that hold 32 bits each. */
    public Builder<M> enron(Table table, int first, int last) {
      return add(spec.enron, table, first, last);
    }

    /** Adds wire addresses that are read in one request of their own. */
    public Builder<M> whole(Table table, int first, int last) {
      spec.whole.computeIfAbsent(table, unused -> new HashMap<>()).put(first, last);
      return this;
    }

    private Builder<M> add(Map<Table, BitSet> ranges, Table table, int first, int last) {
      ranges.computeIfAbsent(table, unused -> new BitSet()).set(first, last + 1);
      return this;
    }

    /** Sets whether adjacent fields may share a write. */
    public Builder<M> mergeWrites(boolean value) {
      spec.mergeWrites = value;
      return this;
    }

    /** Sets whether function 0x16 is tried. */
    public Builder<M> maskWrite(boolean value) {
      spec.maskWrite = value;
      return this;
    }

    /** Sets one object of the device identification. */
    public Builder<M> identification(int objectId, String text) {
      identification =
          (identification == null ? DeviceIdentification.of("", "", "") : identification)
              .with(objectId, text);
      return this;
    }

    /** Says that the numbering is not that of the wire, for the advice in errors. */
    public Builder<M> countsFromOne() {
      spec.countsFromOne = true;
      return this;
    }

    /** Lays the device out. */
    public Layout<M> build() {
      return new Layout<>(this);
    }
  }

  final DeviceTree tree;
  final @Nullable DeviceIdentification identification;
  private final Map<String, Point<M, ?>> points = new LinkedHashMap<>();

  private Layout(Builder<M> builder) {
    tree = new DeviceTree(builder.name, builder.shape.structure, builder.spec);
    identification = builder.identification;
    tree.root.visit(node -> points.put(node.path, new Point<>(this, node)));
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
          tree.name + " has no " + path + "; an index runs from 0 to below the block's count");
    }
    return Node.cast(point);
  }

  Point<M, ?> find(String block, String name) {
    // The repetitions of a block are named by their index alone.
    String prefix = block.isEmpty() || name.startsWith("[") ? block : block + ".";
    if (!name.isEmpty() && points.containsKey(prefix + name)) {
      return point(prefix + name);
    }
    List<String> inside =
        points.keySet().stream()
            .filter(path -> path.startsWith(prefix) && !path.equals(prefix))
            .map(path -> path.substring(prefix.length()))
            .toList();
    return point(
        prefix
            + Spelling.choose("field of " + (block.isEmpty() ? tree.name : block), name, inside));
  }

  Point<M, ?> pointOf(Node node) {
    return point(node.path);
  }
}
