package io.typedmodbus.device.layout;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.value.Slots;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The device's own class, or one instance of a block. */
public final class Group extends Node {
  final Placement placement;
  public final Structure structure;

  /** The position among its repetitions. */
  public int index;

  /** The fields that reading this block fills in. */
  public final Run[] runs;

  /** The blocks that it fills in, and the fields that are no plain part of a run. */
  public final Node[] blocks;

  /** The record's components that it leaves blank. */
  public final Node[] blanks;

  private final List<Node> children;
  private final List<Node> filled;

  Group(
      @Nullable Node parent,
      String name,
      Seat seat,
      Spot spot,
      Structure structure,
      Placement placement) {
    super(parent, name, seat, spot);
    this.placement = placement;
    this.structure = structure;
    children = structure.placeIn(this);
    List<Leaf> leaves = new ArrayList<>();
    List<Node> nested = new ArrayList<>();
    List<Node> unread = new ArrayList<>();
    for (Node child : children) {
      if (!child.seat.settable()) {
        continue;
      }
      if (!(child instanceof Leaf leaf)) {
        nested.add(child);
      } else if (leaf.isReadable() && !leaf.isPlain()) {
        nested.add(leaf);
      } else if (leaf.isReadable()) {
        leaves.add(leaf);
      } else if (isRecord()) {
        unread.add(leaf);
      }
    }
    runs = Run.allOf(leaves);
    blocks = nested.toArray(Node[]::new);
    blanks = unread.toArray(Node[]::new);
    filled =
        children.stream()
            .filter(
                child ->
                    child.seat.settable() && !(child instanceof Leaf leaf && !leaf.isReadable()))
            .toList();
  }

  public boolean isRecord() {
    return structure.isRecord;
  }

  @Override
  public List<Node> children() {
    return children;
  }

  @Override
  int endAddress() {
    return children.stream().mapToInt(Node::endAddress).max().orElse(address());
  }

  /** Returns the members that reading this block fills in. */
  public List<Node> filled() {
    return filled;
  }

  /** Returns a new blank object, or for a record the old one with some components changed. */
  public Object make(@Nullable Object old, Map<Node, @Nullable Object> changed) {
    Slots slots = new Slots(structure.size());
    for (Node child : children) {
      if (changed.containsKey(child)) {
        child.put(slots, changed.get(child));
      } else if (old != null && child.seat.settable()) {
        child.put(slots, child.getFrom(old));
      }
    }
    return structure.maker.make(old, slots);
  }

  /** For a counted repetition, returns its list. */
  public Repeat repeat() {
    return (Repeat) requireNonNull(parent);
  }
}
