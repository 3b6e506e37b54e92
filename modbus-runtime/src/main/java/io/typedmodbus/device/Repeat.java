package io.typedmodbus.device;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.device.internal.Values;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The repetitions of a block: as many as there may be, of which a register may count fewer. */
final class Repeat extends Node {
  final List<Group> items = new ArrayList<>();
  private final Repetition<Object> repetition;
  private @Nullable Leaf counter;

  Repeat(Group parent, Repetition<?> repetition, Accessor accessor) {
    super(parent, repetition.name, accessor);
    this.repetition = cast(repetition);
    for (int i = 0; i < repetition.count; i++) {
      int index = i;
      Accessor item =
          new Accessor(all -> index < listOf(all).size() ? listOf(all).get(index) : null, null);
      items.add(
          new Group(
              this,
              "[" + i + "]",
              item,
              parent.offset + repetition.offset + i * repetition.stride,
              repetition.shape));
      items.get(i).index = i;
    }
  }

  boolean isCounted() {
    return !repetition.countFrom.isEmpty();
  }

  void resolve() {
    counter = isCounted() ? lookUp(repetition.countFrom) : null;
  }

  Leaf counter() {
    return requireNonNull(counter);
  }

  /** Returns the count that the counter's value stands for; none counts as 0. */
  static int countOf(@Nullable Object counterValue) {
    Number number = Values.numberOf(counterValue);
    return number == null ? 0 : (int) number.doubleValue();
  }

  int countIn(Image image) {
    int count = counter == null ? items.size() : countOf(counter.decode(image));
    if (count < 0 || count > items.size()) {
      throw image
          .origin()
          .invalid(
              this,
              "it counts "
                  + count
                  + " repetitions, but the model allows 0 to "
                  + items.size()
                  + "; raise count in @Block",
              null);
    }
    return count;
  }

  List<?> listOf(@Nullable Object value) {
    return value == null ? List.of() : repetition.view.apply(value);
  }

  Object collect(List<Object> values) {
    return repetition.collect.apply(values);
  }

  @Override
  List<Group> children() {
    return items;
  }

  @Override
  Object decode(Image image) {
    List<Object> values = new ArrayList<>();
    items.subList(0, countIn(image)).forEach(item -> values.add(item.decode(image)));
    return collect(values);
  }
}
