package io.typedmodbus.cli.model;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.device.DeviceProxy;
import io.typedmodbus.device.Layout;
import io.typedmodbus.device.ObjectRegisterMap;
import io.typedmodbus.device.Point;
import io.typedmodbus.device.RegisterMap;
import io.typedmodbus.device.internal.ProxyAccess;
import io.typedmodbus.device.layout.Cells;
import io.typedmodbus.device.layout.Group;
import io.typedmodbus.device.layout.Leaf;
import io.typedmodbus.device.layout.Node;
import io.typedmodbus.master.ModbusUnit;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A device's layout, whose class is known only at run time.
 *
 * @param <M> the device's class
 */
public final class Model<M> {
  private static final class AnyProxy<M> extends DeviceProxy<M> {
    AnyProxy(Layout<M> layout, ModbusUnit unit, int base) {
      super(layout, unit, base);
    }

    /** A proxy's class provides the access to nodes as it is loaded. */
    static Node nodeOf(Point<?, ?> point) {
      return ProxyAccess.nodeOf(point);
    }
  }

  private final Layout<M> layout;
  private final int base;

  Model(Layout<M> layout, int base) {
    this.layout = layout;
    this.base = base;
  }

  /** Returns the model that the processor generated a class of points for. */
  public static Model<?> ofPoints(ClassLoader loader, String pointsClass, int base) {
    try {
      java.lang.reflect.Field field =
          Class.forName(pointsClass, true, loader).getDeclaredField("layout");
      field.setAccessible(true);
      return new Model<>((Layout<?>) field.get(null), base);
    } catch (ReflectiveOperationException | LinkageError e) {
      throw new IllegalArgumentException(
          "the model's generated class "
              + pointsClass
              + " cannot be loaded ("
              + Objects.requireNonNullElse(e.getCause(), e)
              + "); check the name and --classpath, and compile the model with the annotation"
              + " processor",
          e);
    }
  }

  public Point<M, M> root() {
    return layout.point("");
  }

  public int base() {
    return base;
  }

  public DeviceProxy<M> proxy(ModbusUnit unit) {
    return new AnyProxy<>(layout, unit, base);
  }

  /** Returns the map of a new object, in which every field has a value that can be served. */
  public RegisterMap<M> newMap() {
    M blank = Node.cast(((Group) nodeOf(root())).make(null, Map.of()));
    RegisterMap<M> map = new ObjectRegisterMap<>(layout, blank, base) {};
    Blanks.fill(map);
    return map;
  }

  /** Returns the readable points with these names, or with none, those of the whole device. */
  public List<Point<M, ?>> readable(List<String> names) {
    List<Point<M, ?>> points =
        names.isEmpty()
            ? root().parts().stream().filter(Point::isReadable).toList()
            : names.stream().<Point<M, ?>>map(root()::find).distinct().toList();
    if (points.isEmpty() || !points.stream().allMatch(Point::isReadable)) {
      throw new IllegalArgumentException(
          points.stream().filter(point -> !point.isReadable()).findFirst().orElse(root())
              + " is write-only, and cannot be read");
    }
    return points;
  }

  /**
   * Returns the address after the last that a field or its scale factor takes, without the base; or
   * -1 if counts on the device decide that.
   */
  public static int reachOf(Point<?, ?> field) {
    return nodeOf(field) instanceof Leaf leaf && !leaf.moves()
        ? Cells.addressOf(
            Math.max(leaf.end, leaf.factor == null || leaf.factor.moves() ? 0 : leaf.factor.end))
        : -1;
  }

  static Node nodeOf(Point<?, ?> point) {
    return AnyProxy.nodeOf(point);
  }

  /**
   * Sets fields from text. Scale factors go first, since they decide what fits, and counts last,
   * when their blocks are there.
   */
  public static <M> void setAll(RegisterMap<M> map, Map<String, String> values) {
    Map<Point<M, ?>, String> texts = new LinkedHashMap<>();
    values.forEach((name, text) -> texts.put(map.root().find(name), text));
    texts.keySet().stream()
        .sorted(Comparator.comparingInt(Model::turnOf))
        .forEachOrdered(
            point -> {
              if (turnOf(point) > 0) {
                Blanks.addCounted(map, point, requireNonNull(texts.get(point)));
              }
              map.setText(point, requireNonNull(texts.get(point)));
            });
    Blanks.fill(map);
  }

  private static int turnOf(Point<?, ?> point) {
    return nodeOf(point) instanceof Leaf leaf && leaf.governs()
        ? leaf.dependants.get(0) instanceof Leaf ? -1 : 1
        : 0;
  }
}
