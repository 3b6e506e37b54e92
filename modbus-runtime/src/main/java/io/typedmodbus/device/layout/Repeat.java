package io.typedmodbus.device.layout;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.device.internal.Values;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The repetitions of a block: as many as there may be, of which a register may count fewer. */
public final class Repeat extends Node {
  public final List<Group> items = new ArrayList<>();
  private final RepeatSpec repetition;
  private @Nullable Leaf counter;

  Repeat(Group parent, RepeatSpec repetition, Seat seat) {
    super(parent, repetition.name(), seat);
    this.repetition = repetition;
    for (int i = 0; i < repetition.count(); i++) {
      int offset = parent.offset + repetition.offset() + i * repetition.stride();
      items.add(new Group(this, "[" + i + "]", Seat.NONE, offset, repetition.structure()));
      items.get(i).index = i;
    }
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
  public static int countOf(@Nullable Object counterValue) {
    Number number = Values.numberOf(counterValue);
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
