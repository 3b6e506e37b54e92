package io.typedmodbus.value;

import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.text.Literals;
import org.jspecify.annotations.Nullable;

/** Uninterpreted bytes, two a register. */
final class BytesCodec extends Codec<byte[]> {
  private final int registers;
  final int swap;

  BytesCodec(int registers, Endianness order) {
    this.registers = registers;
    this.swap = Registers.swapsBytes(order) ? 1 : 0;
  }

  @Override
  public int registers() {
    return registers;
  }

  @Override
  public int granule() {
    return 1;
  }

  @Override
  public boolean isArray() {
    return true;
  }

  @Override
  public byte[] parse(String text) {
    return Literals.bytes(text, 2 * registers);
  }

  @Override
  public byte[] decode(byte[] bytes, int at, int exponent) {
    byte[] value = new byte[2 * registers];
    for (int i = 0; i < value.length; i++) {
      value[i] = bytes[at + (i ^ swap)];
    }
    return value;
  }

  @Override
  public void encode(byte @Nullable [] value, byte[] bytes, int at, int exponent) {
    if (value != null && value.length != 2 * registers) {
      throw new IllegalArgumentException(
          "it must have " + 2 * registers + " bytes, but has " + value.length);
    }
    for (int i = 0; i < 2 * registers; i++) {
      bytes[at + (i ^ swap)] = value == null ? 0 : value[i];
    }
  }
}
