package io.typedmodbus.frame;

/** The CRC-16 of RTU. Over a frame and its own CRC it comes to zero. */
final class Crc {
  static final int INITIAL = 0xFFFF;
  private static final char[] TABLE = new char[256];

  static {
    for (int i = 0; i < TABLE.length; i++) {
      int crc = i;
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc & 1) == 0 ? crc >>> 1 : (crc >>> 1) ^ 0xA001;
      }
      TABLE[i] = (char) crc;
    }
  }

  private Crc() {}

  static int update(int crc, byte next) {
    return (crc >>> 8) ^ TABLE[(crc ^ next) & 0xFF];
  }

  static int of(byte[] bytes, int at, int length) {
    int crc = INITIAL;
    for (int i = at; i < at + length; i++) {
      crc = update(crc, bytes[i]);
    }
    return crc;
  }

  static void append(byte[] bytes, int at, int length) {
    int crc = of(bytes, at, length);
    bytes[at + length] = (byte) crc;
    bytes[at + length + 1] = (byte) (crc >> 8);
  }
}
