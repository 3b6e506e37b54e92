package io.typedmodbus.value;

import org.jspecify.annotations.Nullable;

/** The codec of a field that holds one constant. */
final class EnumCodec<E extends Enum<E>> extends NumberCodec<E> {
  private final EnumCodes<E> codes;

  EnumCodec(NumberCodec<E> plain, EnumCodes<E> codes) {
    super(plain);
    this.codes = codes;
  }

  @Override
  @Nullable NumberStep stepAt(int slot, int cell) {
    return raw.isFloat()
        ? null
        : new NumberStep(this, NumberStep.Kind.CONSTANT, new Scaling(raw, 1, 0), codes, slot, cell);
  }
}
