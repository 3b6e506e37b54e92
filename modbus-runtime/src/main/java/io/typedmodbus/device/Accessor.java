package io.typedmodbus.device;

import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A member's getter and setter, with the types that the generated code checked put aside. */
record Accessor(
    Function<Object, @Nullable Object> getter,
    @Nullable BiConsumer<Object, @Nullable Object> setter) {
  static Accessor of(Function<?, ?> getter, @Nullable BiConsumer<?, ?> setter) {
    return new Accessor(Node.cast(getter), Node.cast(setter));
  }
}
