package io.typedmodbus.value;

import io.typedmodbus.annotation.Padding;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Padded text. Reading never fails; writing refuses what would not read back the same. */
final class StringCodec extends Codec<String> {
  private final BytesCodec raw;
  private final Charset charset;
  private final byte[] pad;
  private final boolean spaces;
  private final long[] absent;

  StringCodec(BytesCodec raw, Charset charset, Padding padding, long[] absent) {
    this.raw = raw;
    this.charset = charset;
    this.spaces = padding == Padding.SPACE;
    this.absent = absent;
    // The difference leaves out a byte order mark.
    byte[] two = (spaces ? "  " : "\0\0").getBytes(charset);
    this.pad = Arrays.copyOfRange(two, " ".getBytes(charset).length, two.length);
  }

  @Override
  public int registers() {
    return raw.registers();
  }

  @Override
  public int granule() {
    return 1;
  }

  @Override
  public @Nullable String decode(byte[] bytes, int at, int exponent) {
    if (Registers.allHold(absent, bytes, at, registers())) {
      return null;
    }
    byte[] data = raw.decode(bytes, at, 0);
    int length = data.length;
    // Erased flash reads as FF.
    while (length >= pad.length && data[length - 1] == -1 && data[length - pad.length] == -1) {
      length -= pad.length;
    }
    String text = new String(data, 0, length, charset);
    int end = text.indexOf('\0') < 0 ? text.length() : text.indexOf('\0');
    while (spaces && end > 0 && text.charAt(end - 1) == ' ') {
      end--;
    }
    return text.substring(0, end);
  }

  @Override
  public String parse(String text) {
    return text;
  }

  @Override
  public void encode(@Nullable String value, byte[] bytes, int at, int exponent) {
    if (value == null && absent.length > 0) {
      Registers.fill(absent[0], bytes, at, registers());
      return;
    }
    String text = value == null ? "" : value;
    if (text.indexOf('\0') >= 0 || !charset.newEncoder().canEncode(text)) {
      throw new IllegalArgumentException(
          "\"" + text + "\" has a NUL, or a character that " + charset + " lacks");
    }
    byte[] encoded = text.getBytes(charset);
    if (encoded.length > 2 * registers()) {
      throw new IllegalArgumentException(
          "\""
              + text
              + "\" takes "
              + encoded.length
              + " bytes, but at most "
              + 2 * registers()
              + " fit");
    }
    byte[] data = Arrays.copyOf(encoded, 2 * registers());
    for (int i = encoded.length; i < data.length; i++) {
      data[i] = pad[i % pad.length];
    }
    raw.encode(data, bytes, at, 0);
  }

  @Override
  public void check(@Nullable String value) {
    if (absent.length == 0) {
      super.check(value);
    }
  }

  @Override
  public @Nullable String accept(
      @Nullable String current, byte[] bytes, int at, int exponent, int from, int to) {
    String value = decode(bytes, at, exponent);
    if (from == 0 && to == registers()) {
      // Invalid bytes become longer replacement characters, which every later read would fail on.
      encode(value, new byte[2 * registers()], 0, 0);
    }
    return value;
  }
}
