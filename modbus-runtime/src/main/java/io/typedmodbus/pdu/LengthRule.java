package io.typedmodbus.pdu;

import io.typedmodbus.pdu.internal.Check;
import java.nio.ByteBuffer;

/** Tells how long a vendor function's data is. RTU needs it, since its frames carry no length. */
@FunctionalInterface
public interface LengthRule {
  /**
   * Returns the number of bytes after the function code, or -1 if it cannot be told yet. Reading
   * past the end of the buffer means the same as -1.
   *
   * @param data what has arrived after the function code; it may be noise, or run on into the next
   *     frame
   */
  int dataLength(ByteBuffer data);

  /** Returns the rule for data of one length. */
  static LengthRule fixed(int length) {
    Check.range("the length", length, 0, VendorFunction.LARGEST_DATA);
    return data -> length;
  }

  /** Returns the rule for data in which the byte at {@code index} counts the bytes after it. */
  static LengthRule countByteAt(int index) {
    Check.range("the index", index, 0, VendorFunction.LARGEST_DATA);
    return data -> index + 1 + Byte.toUnsignedInt(data.get(index));
  }

  /** Returns the rule for data in which a big-endian word counts the bytes after it. */
  static LengthRule countWordAt(int index) {
    Check.range("the index", index, 0, VendorFunction.LARGEST_DATA);
    return data -> index + 2 + Short.toUnsignedInt(data.getShort(index));
  }
}
