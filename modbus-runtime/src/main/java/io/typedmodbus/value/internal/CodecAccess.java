package io.typedmodbus.value.internal;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.value.Codec;
import org.jspecify.annotations.Nullable;

/** What proxies and maps need of a codec beyond its API, which thus need not export it. */
public abstract class CodecAccess {
  private static volatile @Nullable CodecAccess provided;

  /** The codecs' class calls this as it is loaded. */
  public static void provide(CodecAccess access) {
    provided = access;
  }

  public static CodecAccess get() {
    return requireNonNull(provided);
  }

  /** Returns the step of a field whose first register lies in a cell, or null if it has none. */
  public abstract Row.@Nullable Step stepOf(Codec<?> codec, int slot, int cell);

  /** Decodes a primitive into the bits that its slot would hold. */
  public abstract long decodeBits(Codec<?> codec, byte[] bytes, int at);

  /** Returns the bits that the slot of a boxed primitive would hold. */
  public static long bitsOf(@Nullable Object value) {
    if (value instanceof Float number) {
      return Float.floatToRawIntBits(number);
    } else if (value instanceof Double number) {
      return Double.doubleToRawLongBits(number);
    } else if (value instanceof Number number) {
      return number.longValue();
    }
    return value instanceof Boolean flag && flag ? 1 : 0;
  }
}
