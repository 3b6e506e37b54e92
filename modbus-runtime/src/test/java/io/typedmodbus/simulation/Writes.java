package io.typedmodbus.simulation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Follows each write, by the serial number that it carries, from its caller to its device. */
final class Writes {
  static final class Write {
    final int number;
    final int caller;
    int sent;
    int carriedOut;
    int refusedAsBusy;
    boolean told;
    boolean toldOfNoEffect;

    /** When the slave or gateway that holds it could know that its master had gone. */
    long desertedAt = Long.MAX_VALUE;

    Write(int number, int caller) {
      this.number = number;
      this.caller = caller;
    }
  }

  /** How often a write may go out. */
  int mostAttempts = 1;

  /**
   * Whether a duplicate of an exception 06 may have passed for another write's, as the manual
   * allows.
   */
  boolean refusalsMayMislead;

  private final World world;
  private final List<Write> all = new ArrayList<>();
  private final Map<Integer, Integer> lastSent = new HashMap<>();
  private final Map<List<Integer>, Integer> lastCarriedOut = new HashMap<>();

  Writes(World world) {
    this.world = world;
  }

  boolean hasRoom() {
    return all.size() <= 0xFFFF;
  }

  /** {@code caller} is the same for all writes that one master must keep in order. */
  Write begin(int caller) {
    Write write = new Write(all.size(), caller);
    all.add(write);
    return write;
  }

  Write of(int number) {
    return all.get(number);
  }

  /** Hears that a caller's master has put a write on its wire. */
  void sent(int number) {
    Write write = of(number);
    world.check(
        !write.told,
        () -> "write " + number + " began after its caller was told that it had failed");
    world.check(
        ++write.sent <= mostAttempts + write.refusedAsBusy || refusalsMayMislead,
        () -> "write " + number + " was repeated");
    int last = lastSent.getOrDefault(write.caller, -1);
    world.check(number >= last, () -> "write " + number + " was sent after write " + last);
    lastSent.put(write.caller, number);
  }

  void carriedOut(int number, int unit, int address, boolean inOrder) {
    Write write = of(number);
    world.trace(() -> "unit " + unit + " carries out write " + number);
    world.check(
        ++write.carriedOut <= mostAttempts || refusalsMayMislead,
        () -> "write " + number + " was carried out twice");
    world.check(
        !write.toldOfNoEffect || refusalsMayMislead,
        () -> "write " + number + " was carried out, though its caller was told otherwise");
    Integer last = lastCarriedOut.put(List.of(write.caller, unit, address), number);
    world.check(
        !inOrder || last == null || number >= last,
        () -> "write " + number + " landed after write " + last);
  }

  /** Checks that a slave or gateway does not begin a write whose master it knows to have gone. */
  void beganAtSlave(int number) {
    world.check(
        world.now() - World.LATENESS <= of(number).desertedAt,
        () -> "write " + number + " began after its master had gone");
  }
}
