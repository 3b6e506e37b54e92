package io.typedmodbus.device.layout;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.device.internal.Values;
import io.typedmodbus.value.Slots;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One place in a device's tree of blocks and fields, with every repetition laid out. */
public abstract class Node {
  public final @Nullable Node parent;
  public final String name;

  /** The name from the root, such as "modules[3].current"; empty for the root. */
  public final String path;

  public final Seat seat;
  final Spot spot;

  // Set once, as the layout is built.
  int id;
  @Nullable DeviceTree tree;

  Node(@Nullable Node parent, String name, Seat seat, Spot spot) {
    this.spot = spot;
    this.parent = parent;
    this.name = name;
    this.seat = seat;
    this.path =
        parent == null || parent.path.isEmpty()
            ? name
            : parent.path + (parent instanceof Repeat ? "" : ".") + name;
  }

  /** Gives a value back the type that its point has. The generated code has checked that it is. */
  @SuppressWarnings({"unchecked", "NullAway", "TypeParameterUnusedInFormals"})
  public static <T> T cast(@Nullable Object value) {
    return (T) value;
  }

  public abstract List<? extends Node> children();

  /** Returns the wire address at which it begins, counted from the base. */
  public int address() {
    return spot.offset();
  }

  /** Returns the wire address after its last. */
  abstract int endAddress();

  /** Returns whether its address follows from a count. */
  public final boolean moves() {
    return spot.moves();
  }

  public final DeviceTree tree() {
    return requireNonNull(tree);
  }

  /** Returns whether a master may write it, or something in it. */
  public boolean isWritable() {
    return children().stream().anyMatch(Node::isWritable);
  }

  /** Returns this node's value in a model, or null if a block on the way is missing. */
  public final @Nullable Object valueIn(@Nullable Object model) {
    Object owner = parent == null ? null : parent.valueIn(model);
    return parent == null ? model : owner == null ? null : getFrom(owner);
  }

  /** Returns this node's value in that of its parent. */
  public final @Nullable Object getFrom(Object owner) {
    if (parent instanceof Repeat repeat) {
      List<?> items = repeat.listOf(owner);
      int index = ((Group) this).index;
      return index < items.size() ? items.get(index) : null;
    }
    Slots slots = owner().borrow();
    seat.binding().get(owner, seat.slot(), seat.slot() + 1, slots);
    Object value = take(slots);
    owner().giveBack(slots);
    return value;
  }

  /** Sets this member of an object. */
  public final void setIn(Object owner, @Nullable Object value) {
    Slots slots = owner().borrow();
    put(slots, value);
    seat.binding().set(owner, seat.slot(), seat.slot() + 1, slots);
    owner().giveBack(slots);
  }

  private Structure owner() {
    return ((Group) requireNonNull(parent)).structure;
  }

  public @Nullable Object take(Slots slots) {
    return slots.take(seat.slot());
  }

  public void put(Slots slots, @Nullable Object value) {
    slots.put(seat.slot(), value);
  }

  /**
   * Returns a shallow copy of this node's array, list or set, which a setter may change in place.
   */
  public final @Nullable Object copyOf(@Nullable Object value) {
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
  public final void visit(Consumer<Node> visitor) {
    visitor.accept(this);
    children().forEach(child -> child.visit(visitor));
  }

  /** Returns the repetition that this lies in, if a register says how many there are. */
  public final @Nullable Group countedItem() {
    if (parent instanceof Repeat repeat && repeat.isCounted()) {
      return (Group) this;
    }
    return parent == null ? null : parent.countedItem();
  }

  /** Returns all counted repetitions that this lies in, the outermost first. */
  public final List<Group> countedItems() {
    List<Group> items = new ArrayList<>(0);
    for (Group item = countedItem(); item != null; item = item.repeat().countedItem()) {
      items.add(0, item);
    }
    return items;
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
