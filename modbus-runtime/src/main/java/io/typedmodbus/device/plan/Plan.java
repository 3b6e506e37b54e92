package io.typedmodbus.device.plan;

import io.typedmodbus.device.layout.DeviceTree;
import io.typedmodbus.device.layout.Leaf;
import io.typedmodbus.device.layout.Space;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The requests that reading some points takes. Immutable. */
public final class Plan {
  public final Origin origin;

  /** In order of table and address. */
  public final Read[] reads;

  public final int imageSize;

  /** Scale factors that arrive apart from a value of theirs, and so are read around the rest. */
  public final List<Leaf> guarded;

  public final @Nullable Plan guard;

  /** Whether the first read brings all guarded factors, which saves reading them before it. */
  public final boolean startsWithGuard;

  public Plan(
      DeviceTree layout,
      Origin origin,
      Collection<Leaf> wanted,
      Function<Space, BitSet> coverable) {
    this.origin = origin;
    List<Read> planned = new ArrayList<>();
    int position = 0;
    for (Table table : Table.values()) {
      List<Leaf> leaves =
          wanted.stream()
              .filter(leaf -> leaf.table == table)
              .sorted(Comparator.comparingInt(leaf -> leaf.address))
              .toList();
      Space space = layout.space(table);
      int from = 0;
      for (Planner.Range range :
          leaves.isEmpty()
              ? List.<Planner.Range>of()
              : ranges(space, leaves, coverable.apply(space))) {
        while (leaves.get(from).end <= range.start()) {
          from++;
        }
        List<Leaf> inside =
            leaves.subList(from, leaves.size()).stream()
                .takeWhile(leaf -> leaf.address < range.end())
                .filter(leaf -> leaf.end > range.start())
                .toList();
        planned.add(Read.of(space, range, position, inside, origin));
        position += 2 * (range.end() - range.start());
      }
    }
    reads = planned.toArray(Read[]::new);
    imageSize = position;
    guarded =
        planned.stream()
            .flatMap(
                read ->
                    read.leaves().stream()
                        .map(leaf -> leaf.factor)
                        .filter(factor -> factor != null && !read.holds(factor)))
            .distinct()
            .toList();
    guard = guarded.isEmpty() ? null : new Plan(layout, origin, guarded, coverable);
    startsWithGuard = guarded.stream().allMatch(factor -> planned.get(0).holds(factor));
  }

  private static List<Planner.Range> ranges(Space space, List<Leaf> leaves, BitSet coverable) {
    Planner planner = new Planner(space.limits, coverable);
    // Numbers first, so that an array which is an alias of them can give way.
    leaves.stream()
        .sorted(Comparator.comparing(leaf -> leaf.codec.granule() < leaf.width()))
        .forEachOrdered(leaf -> planner.want(leaf.address, leaf.end, leaf.codec.granule()));
    List<Planner.Range> pairs = new ArrayList<>();
    for (Leaf leaf : leaves) {
      if (leaf.factor != null && leaf.factor.table == leaf.table) {
        pairs.add(
            new Planner.Range(
                Math.min(leaf.address, leaf.factor.address), Math.max(leaf.end, leaf.factor.end)));
      }
    }
    pairs.sort(Comparator.comparingInt(pair -> pair.end() - pair.start()));
    pairs.forEach(pair -> planner.tryToJoin(pair.start(), pair.end()));
    return planner.plan();
  }

  /** Returns the index of the read that is for an address, or -1. */
  public int indexOf(Table table, int address) {
    int low = 0;
    int high = reads.length - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      Read read = reads[middle];
      int order =
          read.table() != table
              ? read.table().compareTo(table)
              : read.end() <= address ? -1 : read.start() > address ? 1 : 0;
      if (order == 0) {
        return middle;
      }
      low = order < 0 ? middle + 1 : low;
      high = order < 0 ? high : middle - 1;
    }
    return -1;
  }

  /** Returns the requests, in the order in which they are sent. */
  public List<Request<?>> requests() {
    List<Request<?>> around = guard == null ? List.of() : guard.requests();
    List<Request<?>> all = new ArrayList<>(startsWithGuard ? List.of() : around);
    Arrays.stream(reads).forEach(read -> all.add(read.request()));
    all.addAll(around);
    return List.copyOf(all);
  }
}
