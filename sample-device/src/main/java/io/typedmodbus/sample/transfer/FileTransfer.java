package io.typedmodbus.sample.transfer;

import io.typedmodbus.pdu.LengthRule;
import io.typedmodbus.pdu.VendorFunction;

/**
 * The wire format, big-endian. A request is a command (2 bytes), the payload's length (2) and the
 * payload. A reply is the command and a status (1 good, 0 failed).
 */
public final class FileTransfer {
  /** Hears how far a transfer has come. */
  @FunctionalInterface
  public interface Progress {
    /** Called after each frame. */
    void update(String name, long bytesDone, long bytesInAll);
  }

  /** Its payload is the file's size (4 bytes), then its name and a NUL. */
  static final int START = 1;

  /** Its payload is 1 if more follows or else 0, then up to a chunk of the file. */
  static final int DATA = 2;

  static final int CHUNK = 1024;
  static final int LONGEST_NAME = 255;
  static final int HEADER = 4;

  /** Declare this on the sender's master. A full RTU frame has 1033 bytes. */
  public static final VendorFunction FUNCTION =
      VendorFunction.of(0x50, LengthRule.countWordAt(2), LengthRule.fixed(3))
          .withMaxDataLength(HEADER + 1 + CHUNK);

  private FileTransfer() {}
}
