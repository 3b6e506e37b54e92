package io.typedmodbus.slave;

import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the unit that a request is for. */
final class UnitTable {
  private final @Nullable Unit[] byId = new Unit[256];
  private final List<Unit> broadcastTargets;
  private final boolean forwards;

  UnitTable(List<Unit> units, @Nullable Unit fallback, boolean bus, boolean broadcasts) {
    forwards = units.stream().anyMatch(unit -> unit.raw != null);
    Arrays.fill(byId, fallback);
    if (!bus && fallback == null && units.size() == 1 && units.get(0).raw == null) {
      // On TCP the address already names the device, and masters fill in either of these.
      byId[0] = units.get(0);
      byId[255] = units.get(0);
    }
    units.forEach(unit -> byId[unit.id] = unit);
    if (broadcasts) {
      byId[0] = null;
    }
    // One handler under several ids must not carry a broadcast out twice.
    Set<SlaveHandler> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    broadcastTargets =
        Stream.concat(units.stream(), Stream.ofNullable(fallback))
            .filter(
                unit -> broadcasts && (unit.raw == null || unit.id == 0) && seen.add(unit.handler))
            .toList();
  }

  @Nullable Unit find(int id) {
    return byId[id];
  }

  /** Returns whether any request may wait for another device. */
  boolean forwards() {
    return forwards;
  }

  List<Unit> broadcastTargets() {
    return broadcastTargets;
  }
}
