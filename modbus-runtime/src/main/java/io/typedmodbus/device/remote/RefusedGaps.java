package io.typedmodbus.device.remote;

import io.typedmodbus.pdu.Table;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;

/**
 * The gaps that a device has refused to read across. A refusal may pass, so they are tried again
 * after some reads, and each time after twice as many.
 */
final class RefusedGaps {
  private static final int LEAST_READS = 8;
  private static final int MOST_READS = 1024;

  private final Map<Table, BitSet> gaps = new EnumMap<>(Table.class);
  private int patience = LEAST_READS;
  private int reads;

  BitSet in(Table table) {
    return gaps.getOrDefault(table, new BitSet());
  }

  void add(Table table, BitSet refused) {
    reads = gaps.isEmpty() ? 0 : reads;
    gaps.computeIfAbsent(table, unused -> new BitSet()).or(refused);
  }

  /** Counts a read, and returns whether the gaps have just been forgotten. */
  boolean lapse() {
    if (++reads < patience) {
      return false;
    }
    boolean any = !gaps.isEmpty();
    patience = any ? Math.min(MOST_READS, 2 * patience) : LEAST_READS;
    reads = 0;
    gaps.clear();
    return any;
  }
}
