package io.typedmodbus.pdu;

import io.typedmodbus.pdu.internal.Check;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A {@link FileRange} with its values. Immutable. */
public final class FileRecord {
  private final FileRange range;
  private final int[] values;

  private FileRecord(FileRange range, int[] values) {
    this.range = range;
    this.values = values;
  }

  /** Returns the values, each 0 to 65535, placed from {@code record} of a file. */
  public static FileRecord of(int file, int record, int... values) {
    int[] copy = values.clone();
    for (int value : copy) {
      Check.word("a record value", value);
    }
    return new FileRecord(FileRange.of(file, record, copy.length), copy);
  }

  /** Returns where the values lie. */
  public FileRange range() {
    return range;
  }

  /** Returns a copy of the values. */
  public int[] values() {
    return values.clone();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FileRecord that
        && range.equals(that.range)
        && Arrays.equals(values, that.values);
  }

  @Override
  public int hashCode() {
    return 31 * range.hashCode() + Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return range + " " + Arrays.toString(values);
  }
}
