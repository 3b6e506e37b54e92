package io.typedmodbus.device;

import io.typedmodbus.annotation.Access;
import io.typedmodbus.device.internal.Values;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.pdu.internal.Bytes;
import io.typedmodbus.value.Codec;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One field at its place in the device. Addresses count from the base. */
final class Leaf extends Node {
  final Field<?> field;
  final Table table;
  final int address;
  final int end;
  final Codec<Object> codec;
  final @Nullable Group countedItem;

  /**
   * The position among the device's fields; set once, like the rest below, as the layout is built.
   */
  int index;

  @Nullable Leaf factor;

  /** The fields that this scales and the blocks that it counts. */
  final List<Node> dependants = new ArrayList<>(0);

  /** The bulk conversion that begins with this field. */
  Group.@Nullable Run run;

  Leaf(Group parent, Field<?> field, Accessor accessor) {
    super(parent, field.name, accessor);
    this.field = field;
    this.table = field.table;
    this.address = parent.offset + field.address;
    this.end = address + field.codec.registers();
    this.codec = cast(field.codec);
    this.countedItem = countedItem();
  }

  /** Returns whether this is a scale factor or a count. */
  boolean governs() {
    return !dependants.isEmpty();
  }

  int width() {
    return end - address;
  }

  boolean isReadable() {
    return field.access != Access.WRITE_ONLY;
  }

  boolean isWritable() {
    return field.access != Access.READ_ONLY;
  }

  @Override
  List<Node> children() {
    return List.of();
  }

  @Override
  @Nullable Object decode(Image image) {
    int exponent = factor == null ? 0 : exponentOf(image.steadyValueOf(factor));
    return decode(image.bytes, image.positionOf(table, address, end), exponent, image.origin());
  }

  @Nullable Object decode(byte[] bytes, int at, int exponent, Origin origin) {
    try {
      return codec.decode(bytes, at, exponent);
    } catch (IllegalArgumentException e) {
      throw origin.invalid(
          this,
          e.getMessage() + " (raw " + Bytes.hex(bytes, at, 2 * Math.min(width(), 8)) + ")",
          e);
    }
  }

  /** Returns the exponent that a scale factor's value stands for. */
  static int exponentOf(@Nullable Object factorValue) {
    Number number = Values.numberOf(factorValue);
    return number == null
        ? Codec.NO_FACTOR
        : (int) Math.max(-Integer.MAX_VALUE, number.doubleValue());
  }
}
