package io.typedmodbus.device;

import io.typedmodbus.ForGeneratedCode;
import io.typedmodbus.device.layout.Node;
import io.typedmodbus.device.layout.RepeatSpec;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * Where and how often a block repeats.
 *
 * @param <C> the list or array that holds the repetitions
 */
@ForGeneratedCode
public final class Repetition<C> {
  final String name;
  private final Shape<?> shape;
  private final Function<List<Object>, C> collect;
  private final Function<C, List<?>> view;
  private int offset;
  private int count;
  private int stride;
  private String countFrom = "";
  private boolean byLength;
  private String after = "";

  private Repetition(
      String name, Shape<?> shape, Function<List<Object>, C> collect, Function<C, List<?>> view) {
    this.name = name;
    this.shape = shape;
    this.collect = collect;
    this.view = view;
  }

  /** Begins a repetition that is held in a list. */
  public static <B> Repetition<List<B>> list(String name, Shape<B> shape) {
    return new Repetition<>(name, shape, Node::cast, list -> list);
  }

  /** Begins a repetition that is held in an array. */
  public static <B> Repetition<B[]> array(String name, Shape<B> shape, IntFunction<B[]> create) {
    return new Repetition<>(name, shape, list -> list.toArray(create), Arrays::asList);
  }

  /**
   * Sets the first offset, the (greatest) count, and the distance between repetitions, which is 0
   * if it follows from counts.
   */
  public Repetition<C> at(int firstOffset, int mostRepetitions, int distance) {
    offset = firstOffset;
    count = mostRepetitions;
    stride = distance;
    return this;
  }

  /** Names the field that holds the number of repetitions. */
  public Repetition<C> countFrom(String field) {
    countFrom = field;
    return this;
  }

  /** Names the field that holds the length up to the end of the repetitions. */
  public Repetition<C> lengthFrom(String field) {
    byLength = true;
    return countFrom(field);
  }

  /** Names the block at whose end the first offset begins. */
  public Repetition<C> after(String block) {
    after = block;
    return this;
  }

  RepeatSpec spec() {
    return new RepeatSpec(
        name,
        shape.structure,
        after,
        offset,
        count,
        stride,
        countFrom,
        byLength,
        collect,
        Node.cast(view));
  }
}
