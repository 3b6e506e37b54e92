package io.typedmodbus.device;

import io.typedmodbus.device.layout.Leaf;
import io.typedmodbus.device.layout.Node;
import java.util.List;

/**
 * One field or block of a device, as a typed key. The generated {@code Points} class holds them
 * all. Immutable.
 *
 * @param <M> the device's class
 * @param <T> the type of the value, boxed
 */
public final class Point<M, T> {
  final Layout<M> layout;
  final Node node;

  Point(Layout<M> layout, Node node) {
    this.layout = layout;
    this.node = node;
  }

  /** Returns the name within the device, such as "voltage" or "modules[3].current". */
  public String name() {
    return node.path;
  }

  /** Returns the label of the field's unit, or an empty string. */
  public String unit() {
    return node instanceof Leaf leaf ? leaf.field.unit() : "";
  }

  /** Returns whether this is a block, or repeated blocks, and not one field. */
  public boolean isBlock() {
    return !(node instanceof Leaf);
  }

  /** Returns the fields and blocks directly inside a block; every possible one, if it repeats. */
  public List<Point<M, ?>> parts() {
    return node.children().stream().<Point<M, ?>>map(layout::pointOf).toList();
  }

  /** Returns whether a master may read it. */
  public boolean isReadable() {
    return !(node instanceof Leaf leaf) || leaf.isReadable();
  }

  /** Returns whether a master may write it, or something in it. */
  public boolean isWritable() {
    return node.isWritable();
  }

  /** Returns this point's value in an object; null if a block that it lies in is missing. */
  public T valueIn(M model) {
    return Node.cast(node.valueIn(model));
  }

  /** Returns text such as "Meter.voltage". */
  @Override
  public String toString() {
    return node.path.isEmpty() ? layout.tree.name : layout.tree.name + "." + node.path;
  }
}
