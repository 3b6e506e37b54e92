package io.typedmodbus.master.core;

import io.typedmodbus.link.line.Line;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The calls that wait to be sent, those of low priority behind all others. A call passes another
 * only if that is to a unit which may not be asked yet, and they are not both writes.
 */
final class CallQueue {
  private final Deque<Call> urgent = new ArrayDeque<>(4);
  private final Deque<Call> background = new ArrayDeque<>(4);
  private int polls;
  // No later than any deadline here, so that the queue is searched only when one may have passed.
  private long earliestDeadline = Line.NEVER;
  private long nextReadyAt;

  boolean isEmpty() {
    return urgent.isEmpty() && background.isEmpty();
  }

  /** Returns the number of calls other than polls, whose own number is their limit. */
  int size() {
    return urgent.size() + background.size() - polls;
  }

  void add(Call call) {
    count(call, 1);
    laneOf(call).addLast(call);
  }

  /**
   * Puts back a call that has been sent. A write goes before all, so that no newer one passes it.
   */
  void addFirst(Call call) {
    count(call, 1);
    (call.request.isWrite() ? urgent : laneOf(call)).addFirst(call);
  }

  /**
   * Gives the turn to a call of low priority if no other waits. Else a caller who is back within
   * the silence before the next frame would take every turn.
   */
  void linkFreed() {
    if (urgent.isEmpty() && !background.isEmpty()) {
      urgent.add(background.remove());
    }
  }

  private Deque<Call> laneOf(Call call) {
    return call.target.priority() == Target.Priority.NORMAL ? urgent : background;
  }

  private void count(Call call, int change) {
    polls += call.isPoll() ? change : 0;
    if (change > 0) {
      earliestDeadline = Math.min(earliestDeadline, call.deadline);
    } else if (isEmpty()) {
      earliestDeadline = Line.NEVER;
    }
  }

  /** Returns whether the call was here. */
  boolean remove(Call call) {
    boolean found = urgent.remove(call) || background.remove(call);
    if (found) {
      count(call, -1);
    }
    return found;
  }

  /** Removes and returns the calls that pass a test, which may move their deadlines. */
  List<Call> removeIf(Predicate<Call> test) {
    List<Call> removed = new ArrayList<>();
    earliestDeadline = Line.NEVER;
    Predicate<Call> sort =
        call -> {
          boolean goes = test.test(call) && removed.add(call);
          earliestDeadline = goes ? earliestDeadline : Math.min(earliestDeadline, call.deadline);
          return goes;
        };
    urgent.removeIf(sort);
    background.removeIf(sort);
    removed.forEach(call -> count(call, -1));
    return removed;
  }

  long earliestDeadline() {
    return earliestDeadline;
  }

  /** Returns whether the call at the front is a write. */
  boolean startsWithWrite() {
    Call head = urgent.isEmpty() ? background.peekFirst() : urgent.peekFirst();
    return head != null && head.request.isWrite();
  }

  /** Returns the call whose turn it is, or null; then see {@link #nextReadyAt}. */
  @Nullable Call first(ToLongFunction<Call> readyAt, long now) {
    Call head = urgent.isEmpty() ? background.peekFirst() : urgent.peekFirst();
    nextReadyAt = Line.NEVER;
    if (head == null || readyAt.applyAsLong(head) <= now) {
      return head;
    }
    BitSet passedUnits = new BitSet();
    boolean passedWrite = false;
    for (Deque<Call> lane : List.of(urgent, background)) {
      for (Call call : lane) {
        boolean mayPass =
            call.target.broadcast()
                ? passedUnits.isEmpty()
                : !passedUnits.get(call.unit()) && !(passedWrite && call.request.isWrite());
        long ready = mayPass ? readyAt.applyAsLong(call) : Line.NEVER;
        if (ready <= now) {
          return call;
        }
        nextReadyAt = Math.min(nextReadyAt, ready);
        if (call.target.broadcast()) {
          return null;
        }
        passedUnits.set(call.unit());
        passedWrite |= call.request.isWrite();
      }
    }
    return null;
  }

  /** Returns when {@link #first}, which has just found nothing, may find something. */
  long nextReadyAt() {
    return nextReadyAt;
  }
}
