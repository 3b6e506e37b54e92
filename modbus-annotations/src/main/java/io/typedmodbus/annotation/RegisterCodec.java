package io.typedmodbus.annotation;

/**
 * Converts a value that no {@link DataType} describes. An implementation needs a constructor
 * without parameters and must be thread-safe. It sees the registers in wire order, each 0 to 65535;
 * the field's {@code length} says how many.
 *
 * @param <T> the field's type
 */
public interface RegisterCodec<T> {
  /**
   * Returns the value that the registers hold.
   *
   * @throws RuntimeException if they hold none; a register map then answers exception 03
   */
  T decode(int[] registers);

  /**
   * Writes the value into the registers, which start as zeros.
   *
   * @throws RuntimeException if it cannot be represented; nothing is sent then
   */
  void encode(T value, int[] registers);
}
