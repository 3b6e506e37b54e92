package io.typedmodbus.device;

import io.typedmodbus.device.internal.Values;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One place in a device's tree of blocks and fields, with every repetition laid out. */
abstract class Node {
  final @Nullable Node parent;
  final String name;

  /** The name from the root, such as "modules[3].current"; empty for the root. */
  final String path;

  final Accessor accessor;

  Node(@Nullable Node parent, String name, Accessor accessor) {
    this.parent = parent;
    this.name = name;
    this.accessor = accessor;
    this.path =
        parent == null || parent.path.isEmpty()
            ? name
            : parent.path + (parent instanceof Repeat ? "" : ".") + name;
  }

  /** Gives a value back the type that its point has. The generated code has checked that it is. */
  @SuppressWarnings({"unchecked", "NullAway", "TypeParameterUnusedInFormals"})
  static <T> T cast(@Nullable Object value) {
    return (T) value;
  }

  abstract List<? extends Node> children();

  /** Returns this node's value from registers that a proxy has read. */
  abstract @Nullable Object decode(Image image);

  /** Returns this node's value in a model, or null if a block on the way is missing. */
  final @Nullable Object valueIn(@Nullable Object model) {
    Object owner = parent == null ? model : parent.valueIn(model);
    return owner == null ? null : accessor.getter().apply(owner);
  }

  /**
   * Returns a shallow copy of this node's array, list or set, which a setter may change in place.
   */
  final @Nullable Object copyOf(@Nullable Object value) {
    if (value instanceof EnumSet<?> set) {
      return set.clone();
    }
    // Not for a codec's value, whose field may need just its own class.
    boolean isList = this instanceof Repeat || (this instanceof Leaf leaf && leaf.codec.isArray());
    return isList && value instanceof List<?> list
        ? new ArrayList<>(list)
        : Values.copyOfArray(value);
  }

  /** Visits this node and all below it. */
  final void visit(Consumer<Node> visitor) {
    visitor.accept(this);
    children().forEach(child -> child.visit(visitor));
  }

  /** Returns the repetition that this lies in, if a register says how many there are. */
  final @Nullable Group countedItem() {
    if (parent instanceof Repeat repeat && repeat.isCounted()) {
      return (Group) this;
    }
    return parent == null ? null : parent.countedItem();
  }

  /** Finds a field by name, in this node's block or else in those around it. */
  final Leaf lookUp(String field) {
    for (Node block = parent; block != null; block = block.parent) {
      for (Node child : block.children()) {
        if (child instanceof Leaf leaf && leaf.name.equals(field)) {
          return leaf;
        }
      }
    }
    throw new IllegalArgumentException(path + " refers to " + field + ", which is no field");
  }
}
