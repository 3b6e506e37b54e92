package io.typedmodbus.device;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.ModbusException;
import io.typedmodbus.pdu.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The device's own class, or one instance of a block. */
final class Group extends Node {
  /** A bulk conversion at its place in the device. */
  record Run(
      Group owner,
      Table table,
      int address,
      int end,
      int fields,
      Shape.Bulk<Object> decoder,
      Shape.Bulk<Object> encoder) {}

  final int offset;

  /** The position among its repetitions. */
  int index;

  private final Shape<Object> shape;
  private final List<Node> children = new ArrayList<>();
  private final List<Node> filled;
  private final Run[] runs;
  private final Node[] outsideRuns;

  Group(@Nullable Node parent, String name, Accessor accessor, int offset, Shape<?> shape) {
    super(parent, name, accessor);
    this.offset = offset;
    this.shape = cast(shape);
    shape.members.forEach(member -> children.add(member.place(this)));
    filled =
        children.stream()
            .filter(
                child ->
                    (isRecord() || child.accessor.setter() != null)
                        && !(child instanceof Leaf leaf && !leaf.isReadable()))
            .toList();
    Set<Node> rest = new LinkedHashSet<>(filled);
    runs = this.shape.runs.stream().map(run -> place(run, rest)).toArray(Run[]::new);
    outsideRuns = rest.toArray(Node[]::new);
  }

  private Run place(Shape.Run<Object> run, Set<Node> rest) {
    int start = offset + run.address();
    int end = start + run.registers();
    List<Leaf> covered = new ArrayList<>();
    for (Node child : filled) {
      if (child instanceof Leaf leaf
          && leaf.table == run.table()
          && !leaf.field.alias
          && leaf.address >= start
          && leaf.end <= end) {
        covered.add(leaf);
        rest.remove(leaf);
      }
    }
    Run placed =
        new Run(this, run.table(), start, end, covered.size(), run.decoder(), run.encoder());
    Collections.min(covered, Comparator.comparingInt(leaf -> leaf.address)).run = placed;
    return placed;
  }

  boolean isRecord() {
    return shape.constructor == null;
  }

  @Override
  List<Node> children() {
    return children;
  }

  /** Returns the members that reading this block fills in. */
  List<Node> filled() {
    return filled;
  }

  @Override
  Object decode(Image image) {
    try {
      return shape.constructor == null
          ? decodeRecord(image)
          : decodeInto(shape.constructor.get(), image);
    } catch (ModbusException e) {
      throw e;
    } catch (RuntimeException e) {
      throw image.origin().invalid(this, "its constructor or a setter threw " + e, e);
    }
  }

  private Object decodeRecord(Image image) {
    Map<String, @Nullable Object> values = new HashMap<>();
    filled.forEach(child -> values.put(child.name, child.decode(image)));
    return make(null, values);
  }

  private Object decodeInto(Object object, Image image) {
    for (Run run : runs) {
      run.decoder.copy(object, image.bytes, image.positionOf(run.table, run.address, run.end));
    }
    for (Node child : outsideRuns) {
      requireNonNull(child.accessor.setter()).accept(object, child.decode(image));
    }
    return object;
  }

  /** Returns a new blank object, or for a record the old one with some components changed. */
  Object make(@Nullable Object old, Map<String, @Nullable Object> changed) {
    return shape.maker.apply(new Shape.Parts<>(old, changed));
  }

  /** For a counted repetition, returns its list. */
  Repeat repeat() {
    return (Repeat) requireNonNull(parent);
  }
}
