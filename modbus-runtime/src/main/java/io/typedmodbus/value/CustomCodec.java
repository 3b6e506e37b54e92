package io.typedmodbus.value;

import io.typedmodbus.annotation.RegisterCodec;
import io.typedmodbus.text.Literals;
import org.jspecify.annotations.Nullable;

/** Calls a user's codec, which may give null for no value but is never handed one. */
final class CustomCodec<T> extends Codec<T> {
  private final int registers;
  private final RegisterCodec<T> codec;

  CustomCodec(int registers, RegisterCodec<T> codec) {
    this.registers = registers;
    this.codec = codec;
  }

  @Override
  public int registers() {
    return registers;
  }

  /** Only its registers can be written as text. */
  @Override
  public @Nullable T parse(String text) {
    return decode(Literals.bytes(text, 2 * registers), 0, 0);
  }

  @Override
  public @Nullable T decode(byte[] bytes, int at, int exponent) {
    try {
      return codec.decode(Registers.words(bytes, at, registers));
    } catch (RuntimeException e) {
      throw refusal(e);
    }
  }

  @Override
  public void encode(@Nullable T value, byte[] bytes, int at, int exponent) {
    int[] words = new int[registers];
    try {
      if (value != null) {
        codec.encode(value, words);
      }
      Registers.putWords(bytes, at, words);
    } catch (RuntimeException e) {
      throw refusal(e);
    }
  }

  private static IllegalArgumentException refusal(RuntimeException cause) {
    return new IllegalArgumentException("its codec refused: " + cause, cause);
  }
}
