package io.typedmodbus.pdu.internal;

/** Argument checks whose messages give the actual and the allowed value. */
public final class Check {

  private Check() {}

  public static int range(String name, int value, int min, int max) {
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          name + " must be " + min + " to " + max + ", but is " + value);
    }
    return value;
  }

  public static int word(String name, int value) {
    return range(name, value, 0, 0xFFFF);
  }

  public static int unit(int unit) {
    return range("the unit id", unit, 0, 255);
  }

  /** Checks that {@code count} items from {@code address} exist and number at most {@code max}. */
  public static void span(int address, int count, int max) {
    word("the address", address);
    range("the count", count, 1, max);
    if (address + count > 0x10000) {
      throw new IllegalArgumentException(
          count + " items from address " + address + " run past the last address, 65535");
    }
  }

  public static void room(byte[] buffer, int offset, int needed) {
    if (offset < 0 || needed < 0 || buffer.length - offset < needed) {
      throw new IllegalArgumentException(
          "the buffer is too small: "
              + needed
              + " bytes are needed from offset "
              + offset
              + ", but it holds "
              + buffer.length);
    }
  }
}
