package io.typedmodbus.device.layout;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.device.internal.Values;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The repetitions of a block: as many as there may be, of which a register may count fewer. */
public final class Repeat extends Node {
  public final List<Group> items = new ArrayList<>();
  final RepeatSpec repetition;
  private final int stride;
  private final int taken;
  private @Nullable Leaf counter;

  Repeat(Group parent, RepeatSpec repetition, Seat seat, Spot spot) {
    super(parent, repetition.name(), seat, spot);
    this.repetition = repetition;
    taken = shapes() ? parent.placement.counts().applyAsInt(repetition) : repetition.count();
    boolean packed = repetition.stride() == 0;
    int step = repetition.stride();
    for (int i = 0; i < repetition.count(); i++) {
      Spot item =
          new Spot(
              spot.offset() + i * step,
              spot.moves() || packed,
              spot.measured() || packed,
              spot.beyond() || i >= taken);
      items.add(
          new Group(
              this, "[" + i + "]", Seat.NONE, item, repetition.structure(), parent.placement));
      items.get(i).index = i;
      step = packed && i == 0 ? items.get(0).endAddress() - spot.offset() : step;
    }
    stride = step;
  }

  /** Returns whether other addresses follow from its count. */
  boolean shapes() {
    return isCounted() && spot.measured();
  }

  @Override
  int endAddress() {
    return address() + taken * stride;
  }

  public boolean isCounted() {
    return !repetition.countFrom().isEmpty();
  }

  void resolve() {
    counter = isCounted() ? lookUp(repetition.countFrom()) : null;
  }

  public Leaf counter() {
    return requireNonNull(counter);
  }

  /** Returns the count that the counter's value stands for; none counts as 0. */
  public int countBy(@Nullable Object counterValue) {
    return repetition.byLength()
        ? roomBy(counterValue) / Math.max(1, stride)
        : numberOf(counterValue);
  }

  /** Returns why a length fits no number of repetitions, or null. */
  public @Nullable String misfit(@Nullable Object counterValue) {
    return repetition.byLength() && stride > 0 && roomBy(counterValue) % stride != 0
        ? "its length of "
            + numberOf(counterValue)
            + " leaves "
            + roomBy(counterValue)
            + " addresses for repetitions of "
            + stride
            + "; check the block's offset and stride"
        : null;
  }

  private int roomBy(@Nullable Object length) {
    return Math.max(0, Math.max(0, numberOf(length)) - (address() - counter().endAddress()));
  }

  private static int numberOf(@Nullable Object value) {
    Number number = Values.numberOf(value);
    return number == null ? 0 : (int) number.doubleValue();
  }

  public List<?> listOf(@Nullable Object value) {
    return value == null ? List.of() : repetition.view().apply(value);
  }

  public Object collect(List<Object> values) {
    return repetition.collect().apply(values);
  }

  @Override
  public List<Group> children() {
    return items;
  }
}
