package io.typedmodbus.value;

import io.typedmodbus.value.internal.Row;
import org.jspecify.annotations.Nullable;

/** The codec of a field that holds one constant. */
final class EnumCodec<E extends Enum<E>> extends NumberCodec<E> {
  private final EnumCodes<E> codes;

  EnumCodec(NumberCodec<E> plain, EnumCodes<E> codes) {
    super(plain);
    this.codes = codes;
  }

  @Override
  public Row.@Nullable Step stepAt(int slot, int cell) {
    return raw.isFloat() || !NumberStep.suits(this)
        ? null
        : new NumberStep(this, NumberStep.Kind.CONSTANT, new Scaling(raw, 1, 0), codes, slot, cell);
  }
}
