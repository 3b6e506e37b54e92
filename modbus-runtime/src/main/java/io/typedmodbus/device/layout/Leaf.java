package io.typedmodbus.device.layout;

import io.typedmodbus.annotation.Access;
import io.typedmodbus.device.internal.Values;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.value.Codec;
import io.typedmodbus.value.Slots;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One field at its place in the device. Its {@code address} and {@code end} are {@link Cells},
 * counted from the base.
 */
public final class Leaf extends Node {
  public final FieldSpec field;
  public final Table table;
  public final int address;
  public final int end;
  public final int slot;
  public final Codec<Object> codec;
  public final @Nullable Group countedItem;

  /**
   * For a number whose registers lie apart, a leaf for each; those stand in its place on the wire.
   */
  public final List<Leaf> words;

  /**
   * Whether the device lacks it while it has no value: it is optional, with no pattern for that.
   */
  public final boolean vanishes;

  /**
   * The position among the device's fields; set once, like the rest below, as the layout is built.
   */
  public int index;

  public @Nullable Leaf factor;

  /**
   * What must not change while this is read: its scale factor, or the higher words of its number.
   */
  public List<Leaf> guards = List.of();

  /** The fields that this scales and the blocks that it counts. */
  public final List<Node> dependants = new ArrayList<>(0);

  Leaf(Group parent, FieldSpec field, Seat seat) {
    super(parent, field.name(), seat, parent.spot);
    this.field = field;
    this.table = field.table();
    this.address = parent.placement.cells().of(table, parent.address() + field.address());
    this.end = address + field.codec().registers();
    this.slot = seat.slot();
    this.codec = cast(field.codec());
    this.countedItem = countedItem();
    this.words =
        field.nextAddresses().isEmpty()
            ? List.of()
            : IntStream.range(0, codec.registers())
                .mapToObj(i -> new Leaf(parent, field.word(i), seat))
                .toList();
    this.vanishes = field.optional() && !hasAbsentPattern(codec);
  }

  private static boolean hasAbsentPattern(Codec<Object> codec) {
    try {
      codec.check(null);
      return true;
    } catch (IllegalArgumentException none) {
      return false;
    }
  }

  @Override
  public int address() {
    return Cells.addressOf(address);
  }

  @Override
  int endAddress() {
    return words.stream().mapToInt(Leaf::endAddress).max().orElse(Cells.addressOf(end));
  }

  /** Returns whether its value is always in its own cells. */
  public boolean isPlain() {
    return !field.optional() && words.isEmpty();
  }

  /** Returns the leaves that take its place on the wire. */
  public List<Leaf> placed() {
    return words.isEmpty() ? List.of(this) : words;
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
