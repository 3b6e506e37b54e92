package io.typedmodbus.master;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The calls that wait to be sent, polls behind all others. Guarded by the dispatcher's lock. */
final class CallQueue {
  private static final long FAR = TimeUnit.DAYS.toNanos(1);

  private final Deque<Call> urgent = new ArrayDeque<>(4);
  private final Deque<Call> background = new ArrayDeque<>(4);
  // No later than any deadline here, so that the queue is searched only when one may have passed.
  private long earliestDeadline;

  int size() {
    return urgent.size() + background.size();
  }

  void add(Call call, boolean inFront) {
    if (size() == 0 || call.deadline - earliestDeadline < 0) {
      earliestDeadline = call.deadline;
    }
    Deque<Call> lane = call.background ? background : urgent;
    if (inFront) {
      lane.addFirst(call);
    } else {
      lane.addLast(call);
    }
  }

  void remove(Call call) {
    (call.background ? background : urgent).remove(call);
  }

  /** Returns whether that made room. */
  boolean dropCancelled() {
    return urgent.removeIf(Call::isCancelled) || background.removeIf(Call::isCancelled);
  }

  /** Returns the first call to a unit that may be asked now. */
  @Nullable Call first(IntPredicate isReady) {
    Call call = first(urgent, isReady);
    return call != null ? call : first(background, isReady);
  }

  private static @Nullable Call first(Deque<Call> lane, IntPredicate isReady) {
    Call head = lane.peekFirst();
    if (head == null || isReady.test(head.unit)) {
      return head;
    }
    return lane.stream().filter(call -> isReady.test(call.unit)).findFirst().orElse(null);
  }

  long nanosToDeadline(long now) {
    return size() == 0 ? FAR : earliestDeadline - now;
  }

  List<Call> removeExpired(long now) {
    List<Call> expired = new ArrayList<>();
    for (Call call : removeAll()) {
      if (call.deadline - now <= 0) {
        expired.add(call);
      } else {
        add(call, false);
      }
    }
    return expired;
  }

  List<Call> removeAll() {
    List<Call> all = new ArrayList<>(urgent);
    all.addAll(background);
    urgent.clear();
    background.clear();
    return all;
  }
}
