package io.typedmodbus.pdu;

import io.typedmodbus.pdu.internal.Check;
import io.typedmodbus.pdu.internal.Functions;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Some records of a file, each one register. Immutable. */
public final class FileRange {
  private final int file;
  private final int record;
  private final int count;

  private FileRange(int file, int record, int count) {
    this.file = Check.range("the file number", file, 1, 0xFFFF);
    this.record = Check.range("the record number", record, 0, Functions.FILE_RECORDS - 1);
    this.count = Check.range("the record count", count, 1, Functions.FILE_RECORDS - record);
  }

  /** Returns {@code count} records from {@code record} (0 to 9999) of a file (1 to 65535). */
  public static FileRange of(int file, int record, int count) {
    return new FileRange(file, record, count);
  }

  /** Returns the file number. */
  public int file() {
    return file;
  }

  /** Returns the first record's number. */
  public int record() {
    return record;
  }

  /** Returns the number of records. */
  public int count() {
    return count;
  }

  void putHeader(ByteBuffer pdu) {
    pdu.put((byte) Functions.FILE_REFERENCE_TYPE)
        .putShort((short) file)
        .putShort((short) record)
        .putShort((short) count);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FileRange that
        && file == that.file
        && record == that.record
        && count == that.count;
  }

  @Override
  public int hashCode() {
    return Objects.hash(file, record, count);
  }

  @Override
  public String toString() {
    return "file " + file + " records " + record + ".." + (record + count - 1);
  }
}
