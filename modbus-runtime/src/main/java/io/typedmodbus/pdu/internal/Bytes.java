package io.typedmodbus.pdu.internal;

import java.util.HexFormat;

/** Big-endian words and packed bits in byte arrays. */
public final class Bytes {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ").withUpperCase();

  private Bytes() {}

  public static int u8(byte[] bytes, int at) {
    return bytes[at] & 0xFF;
  }

  public static int u16(byte[] bytes, int at) {
    return (bytes[at] & 0xFF) << 8 | (bytes[at + 1] & 0xFF);
  }

  public static void put16(byte[] bytes, int at, int value) {
    bytes[at] = (byte) (value >> 8);
    bytes[at + 1] = (byte) value;
  }

  public static int[] words(byte[] bytes, int at, int count) {
    int[] words = new int[count];
    for (int i = 0; i < count; i++) {
      words[i] = u16(bytes, at + 2 * i);
    }
    return words;
  }

  /** Writes the words, refusing any outside 0 to 65535. */
  public static void putWords(byte[] bytes, int at, int[] words) {
    for (int i = 0; i < words.length; i++) {
      put16(bytes, at + 2 * i, Check.word("a register value", words[i]));
    }
  }

  public static boolean bit(byte[] bytes, int at, int index) {
    return (bytes[at + (index >> 3)] >> (index & 7) & 1) != 0;
  }

  public static void putBit(byte[] bytes, int at, int index, boolean value) {
    int position = at + (index >> 3);
    int mask = 1 << (index & 7);
    bytes[position] = (byte) (value ? bytes[position] | mask : bytes[position] & ~mask);
  }

  public static boolean[] bits(byte[] bytes, int at, int count) {
    boolean[] bits = new boolean[count];
    for (int i = 0; i < count; i++) {
      bits[i] = bit(bytes, at, i);
    }
    return bits;
  }

  public static int bytesForBits(int count) {
    return (count + 7) >> 3;
  }

  public static String hex(int oneByte) {
    return HEX.toHexDigits((byte) oneByte);
  }

  public static String hex(byte[] bytes, int at, int length) {
    return HEX.formatHex(bytes, at, at + length);
  }
}
