package io.typedmodbus.device;

import io.typedmodbus.ForGeneratedCode;
import io.typedmodbus.pdu.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The mapped members of one class, with the means to get and set them.
 *
 * @param <S> the class
 */
@ForGeneratedCode
public final class Shape<S> {
  /**
   * Converts several plain numbers that lie side by side in one go, which is much quicker.
   *
   * @param <S> the class
   */
  @FunctionalInterface
  public interface Bulk<S> {
    /** Copies between the object and the registers from byte {@code at} on. */
    void copy(S object, byte[] bytes, int at);
  }

  /**
   * The components of a record that is being made, or remade with some changed.
   *
   * @param <S> the record
   */
  public static final class Parts<S> {
    private final @Nullable S old;
    private final Map<String, @Nullable Object> changed;

    Parts(@Nullable S old, Map<String, @Nullable Object> changed) {
      this.old = old;
      this.changed = changed;
    }

    /** Returns a component's new value, else its old one, else the blank. */
    public <T> @Nullable T get(String name, Function<S, T> accessor, @Nullable T blank) {
      if (changed.containsKey(name)) {
        return Node.<T>cast(changed.get(name));
      }
      return old == null ? blank : accessor.apply(old);
    }
  }

  /** Places a member's node in one instance of the block. */
  interface Member {
    Node place(Group parent);
  }

  record Run<S>(Table table, int address, int registers, Bulk<S> decoder, Bulk<S> encoder) {}

  final List<Member> members = new ArrayList<>();
  final List<Run<S>> runs = new ArrayList<>();
  final @Nullable Supplier<S> constructor;
  final Function<Parts<S>, S> maker;

  private Shape(@Nullable Supplier<S> constructor, Function<Parts<S>, S> maker) {
    this.constructor = constructor;
    this.maker = maker;
  }

  /** Begins the shape of a class with setters or open fields. */
  public static <S> Shape<S> ofClass(Supplier<S> constructor) {
    return new Shape<>(constructor, parts -> constructor.get());
  }

  /** Begins the shape of a record. */
  public static <S> Shape<S> ofRecord(Function<Parts<S>, S> constructor) {
    return new Shape<>(null, constructor);
  }

  /** Adds a field; a record's component and a computed value have no setter. */
  public <T> void field(Field<T> field, Function<S, T> getter, @Nullable BiConsumer<S, T> setter) {
    members.add(parent -> new Leaf(parent, field, Accessor.of(getter, setter)));
  }

  /** Adds a nested block. */
  public <B> void block(
      String name,
      int offset,
      Shape<B> shape,
      Function<S, B> getter,
      @Nullable BiConsumer<S, B> setter) {
    members.add(
        parent ->
            new Group(parent, name, Accessor.of(getter, setter), parent.offset + offset, shape));
  }

  /** Adds a repeated block. */
  public <C> void blocks(
      Repetition<C> repetition, Function<S, C> getter, @Nullable BiConsumer<S, C> setter) {
    members.add(parent -> new Repeat(parent, repetition, Accessor.of(getter, setter)));
  }

  /** Adds a quicker way to convert all of the fields in a range. */
  public void bulk(Table table, int address, int registers, Bulk<S> decoder, Bulk<S> encoder) {
    runs.add(new Run<>(table, address, registers, decoder, encoder));
  }
}
