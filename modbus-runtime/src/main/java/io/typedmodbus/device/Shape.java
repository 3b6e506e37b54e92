package io.typedmodbus.device;

import io.typedmodbus.ForGeneratedCode;
import io.typedmodbus.device.layout.Node;
import io.typedmodbus.device.layout.Seat;
import io.typedmodbus.device.layout.Structure;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.value.Binding;
import io.typedmodbus.value.Slots;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The mapped members of one class, with the means to get and set them. Each member has the next
 * slot. The methods that take a getter, and those for {@code Parts} and {@code Bulk}, serve the
 * classes that release 1.0.0 generated.
 *
 * @param <S> the class
 */
@ForGeneratedCode
public final class Shape<S> {
  /**
   * A conversion of several fields, which is never called.
   *
   * @param <S> the class
   */
  @FunctionalInterface
  public interface Bulk<S> {
    /** Copies between the object and the registers from byte {@code at} on. */
    void copy(S object, byte[] bytes, int at);
  }

  /**
   * The components of a record that is being made, by name.
   *
   * @param <S> the record
   */
  public static final class Parts<S> {
    private final @Nullable S old;
    private final Map<String, Integer> names;
    private final Slots slots;

    Parts(@Nullable S old, Map<String, Integer> names, Slots slots) {
      this.old = old;
      this.names = names;
      this.slots = slots;
    }

    /** Returns a component's new value, else its old one, else the blank. */
    public <T> @Nullable T get(String name, Function<S, T> accessor, @Nullable T blank) {
      Integer slot = names.get(name);
      T value = slot != null ? slots.<T>take(slot) : old == null ? null : accessor.apply(old);
      return value == null ? blank : value;
    }
  }

  final Structure structure;
  private final Map<String, Integer> names;
  private Binding<Object> binding = Seat.NONE.binding();

  private Shape(boolean isRecord, Map<String, Integer> names, Structure.Maker maker) {
    this.structure = new Structure(isRecord, maker);
    this.names = names;
  }

  /** Begins the shape of a class with setters or open fields. */
  public static <S> Shape<S> ofClass(Supplier<S> constructor) {
    return new Shape<>(false, new HashMap<>(), (old, slots) -> constructor.get());
  }

  /** Begins the shape of a record, which is made of slots and of the old record, or null. */
  public static <S> Shape<S> ofComponents(BiFunction<@Nullable S, Slots, S> constructor) {
    return new Shape<>(
        true, new HashMap<>(), (old, slots) -> constructor.apply(Node.cast(old), slots));
  }

  /** Sets what reaches the members that are added next. */
  public void bind(Binding<S> members) {
    binding = Node.cast(members);
  }

  /** Adds a field. */
  public void field(Field<?> field) {
    structure.addField(field.spec(), seat(!field.computed));
  }

  /** Adds a nested block. */
  public void block(String name, int offset, Shape<?> shape) {
    blockAfter(name, "", offset, shape);
  }

  /** Adds a nested block whose offset begins at the end of another. */
  public void blockAfter(String name, String after, int offset, Shape<?> shape) {
    structure.addBlock(name, after, offset, shape.structure, seat(true));
  }

  /** Adds a repeated block. */
  public void blocks(Repetition<?> repetition) {
    structure.addBlocks(repetition.spec(), seat(true));
  }

  private Seat seat(boolean settable) {
    return new Seat(binding, structure.size(), settable);
  }

  /** Begins the shape of a record. */
  public static <S> Shape<S> ofRecord(Function<Parts<S>, S> constructor) {
    Map<String, Integer> names = new HashMap<>();
    return new Shape<>(
        true, names, (old, slots) -> constructor.apply(new Parts<>(Node.cast(old), names, slots)));
  }

  /** Adds a field; a record's component and a computed value have no setter. */
  public <T> void field(Field<T> field, Function<S, T> getter, @Nullable BiConsumer<S, T> setter) {
    bindOne(field.spec().name(), getter, setter);
    field(setter == null && !structure.isRecord ? field.computed() : field);
  }

  /** Adds a nested block. */
  public <B> void block(
      String name,
      int offset,
      Shape<B> shape,
      Function<S, B> getter,
      @Nullable BiConsumer<S, B> setter) {
    bindOne(name, getter, setter);
    block(name, offset, shape);
  }

  /** Adds a repeated block. */
  public <C> void blocks(
      Repetition<C> repetition, Function<S, C> getter, @Nullable BiConsumer<S, C> setter) {
    bindOne(repetition.name, getter, setter);
    blocks(repetition);
  }

  private <T> void bindOne(String name, Function<S, T> getter, @Nullable BiConsumer<S, T> setter) {
    names.put(name, structure.size());
    bind(new LambdaBinding<>(getter, setter));
  }

  /** Does nothing, since the fields' own codecs give the same. */
  public void bulk(Table table, int address, int registers, Bulk<S> decoder, Bulk<S> encoder) {}
}
