package io.typedmodbus.device.layout;

import io.typedmodbus.annotation.Access;
import io.typedmodbus.device.internal.Values;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.value.Codec;
import io.typedmodbus.value.Slots;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One field at its place in the device. Addresses count from the base. */
public final class Leaf extends Node {
  public final FieldSpec field;
  public final Table table;
  public final int address;
  public final int end;
  public final int slot;
  public final Codec<Object> codec;
  public final @Nullable Group countedItem;

  /**
   * The position among the device's fields; set once, like the rest below, as the layout is built.
   */
  public int index;

  public @Nullable Leaf factor;

  /** The fields that this scales and the blocks that it counts. */
  public final List<Node> dependants = new ArrayList<>(0);

  Leaf(Group parent, FieldSpec field, Seat seat) {
    super(parent, field.name(), seat);
    this.field = field;
    this.table = field.table();
    this.address = parent.offset + field.address();
    this.end = address + field.codec().registers();
    this.slot = seat.slot();
    this.codec = cast(field.codec());
    this.countedItem = countedItem();
  }

  /** Returns whether this is a scale factor or a count. */
  public boolean governs() {
    return !dependants.isEmpty();
  }

  public int width() {
    return end - address;
  }

  public boolean isReadable() {
    return field.access() != Access.WRITE_ONLY;
  }

  @Override
  public boolean isWritable() {
    return field.access() != Access.READ_ONLY;
  }

  @Override
  public List<Node> children() {
    return List.of();
  }

  @Override
  public @Nullable Object take(Slots slots) {
    return codec.take(slots, slot);
  }

  @Override
  public void put(Slots slots, @Nullable Object value) {
    codec.put(slots, slot, value);
  }

  /** Returns the exponent that a scale factor's value stands for. */
  public static int exponentOf(@Nullable Object factorValue) {
    Number number = Values.numberOf(factorValue);
    return number == null
        ? Codec.NO_FACTOR
        : (int) Math.max(-Integer.MAX_VALUE, number.doubleValue());
  }
}
