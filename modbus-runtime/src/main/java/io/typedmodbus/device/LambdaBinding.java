package io.typedmodbus.device;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.value.Binding;
import io.typedmodbus.value.Slots;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reaches one member of a class that release 1.0.0 generated code for. */
final class LambdaBinding<S, T> extends Binding<S> {
  private final Function<S, T> getter;
  private final @Nullable BiConsumer<S, T> setter;

  LambdaBinding(Function<S, T> getter, @Nullable BiConsumer<S, T> setter) {
    this.getter = getter;
    this.setter = setter;
  }

  @Override
  public void get(S model, int from, int to, Slots slots) {
    slots.put(from, getter.apply(model));
  }

  @Override
  public void set(S model, int from, int to, Slots slots) {
    requireNonNull(setter).accept(model, slots.<T>take(from));
  }
}
