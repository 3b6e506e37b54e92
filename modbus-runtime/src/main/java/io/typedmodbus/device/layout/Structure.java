package io.typedmodbus.device.layout;

import io.typedmodbus.value.Slots;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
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
  private final List<Function<Group, Node>> members = new ArrayList<>();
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
    members.add(parent -> new Leaf(parent, field, seat));
  }

  public void addBlock(String name, int offset, Structure block, Seat seat) {
    members.add(parent -> new Group(parent, name, seat, parent.offset + offset, block));
  }

  public void addBlocks(RepeatSpec repetition, Seat seat) {
    members.add(parent -> new Repeat(parent, repetition, seat));
  }

  List<Node> placeIn(Group parent) {
    return members.stream().map(member -> member.apply(parent)).toList();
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
