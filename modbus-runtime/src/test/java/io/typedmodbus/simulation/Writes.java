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

    /** Null for a broadcast. */
    final Device device;

    final long madeAt;

    /** From when reads must see it. A blocking call's is only when it returns. */
    long seenFrom;

    /** Whether it keeps its order also among the writes to other units. */
    boolean ordersAcrossUnits;

    int sent;
    int carriedOut;
    int refusedAsBusy;
    boolean told;
    boolean confirmed;
    boolean toldOfNoEffect;

    /** When the slave or gateway that holds it could know that its master had gone. */
    long desertedAt = Long.MAX_VALUE;

    Write(int number, int caller, Device device, long now) {
      this.number = number;
      this.caller = caller;
      this.device = device;
      this.madeAt = now;
      this.seenFrom = now;
    }
  }

  /** A read: whose it is, when it was made, and how many writes had been made by then. */
  record Reader(int caller, long began, int writesBefore) {}

  /** How often a write may go out. */
  int mostAttempts = 1;

  /**
   * Until when a duplicate of an exception 06 may pass for another write's, as the manual allows.
   */
  long refusalsMisleadUntil = Long.MIN_VALUE;

  /** Whether a write whose outcome is unknown may land after a later read, as behind a slave. */
  boolean doubtfulOnesMayBeLate;

  /** By how much a slave may be late to see that a master has gone. */
  long slaveLateness = World.LATENESS;

  private final World world;
  private final List<Write> all = new ArrayList<>();
  private final Map<List<Integer>, Integer> lastSent = new HashMap<>();
  private final Map<List<Integer>, Integer> lastCarriedOut = new HashMap<>();

  Writes(World world) {
    this.world = world;
  }

  boolean hasRoom() {
    return all.size() < Device.UNWRITTEN - Device.STORE_SIZE;
  }

  /** {@code caller} is the same for all writes that one master must keep in order. */
  Write begin(int caller, Device device) {
    Write write = new Write(all.size(), caller, device, world.now());
    all.add(write);
    return write;
  }

  Reader beginRead(int caller) {
    return new Reader(caller, world.now(), all.size());
  }

  Write of(int number) {
    return all.get(number);
  }

  boolean mayBeMisled(Write write) {
    return write.madeAt <= refusalsMisleadUntil;
  }

  /** Hears that a caller's master has put a write on its wire. */
  void sent(int number) {
    Write write = of(number);
    world.check(
        !write.told,
        () -> "write " + number + " began after its caller was told that it had failed");
    world.check(
        ++write.sent <= mostAttempts + write.refusedAsBusy || mayBeMisled(write),
        () -> "write " + number + " was repeated");
    if (write.device != null) {
      checkOrder(lastSent, List.of(write.caller, write.device.unit), number, "was sent");
    }
    if (write.ordersAcrossUnits) {
      checkOrder(lastSent, List.of(write.caller), number, "was sent");
    }
  }

  private void checkOrder(
      Map<List<Integer>, Integer> latest, List<Integer> key, int number, String what) {
    Integer last = latest.put(key, number);
    world.check(
        last == null || number >= last,
        () -> "write " + number + " " + what + " after write " + last);
  }

  void carriedOut(int number, Device device, int address, int count) {
    Write write = of(number);
    world.trace(() -> "unit " + device.unit + " carries out write " + number);
    world.check(
        write.device == null || ++write.carriedOut <= mostAttempts || mayBeMisled(write),
        () -> "write " + number + " was carried out twice");
    world.check(
        !write.toldOfNoEffect || mayBeMisled(write),
        () -> "write " + number + " was carried out, though its caller was told otherwise");
    for (int register = address; register < address + count; register++) {
      device.historyOf(register).add(number);
      checkOrder(lastCarriedOut, List.of(write.caller, device.unit, register), number, "landed");
    }
  }

  /**
   * Returns whether a register has held a value, and no write that was made before the read has
   * replaced it since.
   */
  boolean isFresh(Device device, int register, int value, Reader reader) {
    List<Integer> history = device.historyOf(register);
    for (int i = history.size() - 1; i >= 0; i--) {
      if (history.get(i) == value) {
        return true;
      }
      if (i > 0 && mustBeSeen(of(history.get(i)), reader)) {
        return false;
      }
    }
    return false;
  }

  private boolean mustBeSeen(Write write, Reader reader) {
    return write.caller == reader.caller
        && write.number < reader.writesBefore
        && write.seenFrom <= reader.began
        && (write.confirmed || !doubtfulOnesMayBeLate);
  }

  /** Checks that a slave or gateway does not begin a write whose master it knows to have gone. */
  void beganAtSlave(int number) {
    world.check(
        world.now() - slaveLateness <= of(number).desertedAt,
        () -> "write " + number + " began after its master had gone");
  }
}
