package io.typedmodbus.slave.core;

import io.typedmodbus.pdu.Table;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * What a write may change.
 *
 * @param owners a bit for each handler, or device behind a gateway, that it reaches
 * @param table null if it is not known, and then it may be anything of theirs
 */
public record Footprint(BitSet owners, @Nullable Table table, int first, int end) {
  boolean sharesOwner(Footprint other) {
    return owners.intersects(other.owners);
  }

  boolean sharesAddress(Footprint other) {
    return table == null
        || other.table == null
        || (table == other.table && first < other.end && other.first < end);
  }
}
