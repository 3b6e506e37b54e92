package io.typedmodbus.device.layout;

import io.typedmodbus.value.Slots;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The members of one class, which all instances of its block share. */
public final class Structure {
  /**
   * Makes an object. A record gets its mapped components from the slots, and others from the old.
   */
  public interface Maker {
    Object make(@Nullable Object old, Slots slots);
  }

  public final boolean isRecord;
  public final Maker maker;
  private final List<BiFunction<Group, List<Node>, Node>> members = new ArrayList<>();
  private final Set<String> followed = new HashSet<>();
  private final AtomicReference<@Nullable Slots> spare = new AtomicReference<>();

  public Structure(boolean isRecord, Maker maker) {
    this.isRecord = isRecord;
    this.maker = maker;
  }

  /** Returns the number of members, which is also the slot of the next. */
  public int size() {
    return members.size();
  }

  public void addField(FieldSpec field, Seat seat) {
    members.add((parent, earlier) -> new Leaf(parent, field, seat));
  }

  public void addBlock(String name, String after, int offset, Structure block, Seat seat) {
    followed.add(after);
    members.add(
        (parent, earlier) ->
            new Group(
                parent,
                name,
                seat,
                spotOf(name, after, offset, parent, earlier),
                block,
                parent.placement));
  }

  public void addBlocks(RepeatSpec repetition, Seat seat) {
    followed.add(repetition.after());
    members.add(
        (parent, earlier) ->
            new Repeat(
                parent,
                repetition,
                seat,
                spotOf(
                    repetition.name(), repetition.after(), repetition.offset(), parent, earlier)));
  }

  private Spot spotOf(String name, String after, int offset, Group parent, List<Node> earlier) {
    int origin =
        after.isEmpty()
            ? parent.address()
            : earlier.stream()
                .filter(node -> node.name.equals(after))
                .findFirst()
                .orElseThrow()
                .endAddress();
    Spot around = parent.spot;
    return new Spot(
        origin + offset,
        around.moves() || !after.isEmpty(),
        around.measured() || followed.contains(name),
        around.beyond());
  }

  List<Node> placeIn(Group parent) {
    List<Node> placed = new ArrayList<>();
    members.forEach(member -> placed.add(member.apply(parent, placed)));
    return List.copyOf(placed);
  }

  /** Lends slots, which need not be given back after a failure. */
  public Slots borrow() {
    Slots slots = spare.getAndSet(null);
    return slots == null ? new Slots(size()) : slots;
  }

  public void giveBack(Slots slots) {
    spare.setRelease(slots);
  }
}
