package io.typedmodbus.master.core;

import io.typedmodbus.frame.FrameParser;
import io.typedmodbus.link.line.Line;
import io.typedmodbus.pdu.Request;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The replies that one unit may still send, oldest first. A unit answers in order, so a reply
 * settles the oldest request that it fits and all before that. If it was really to a later one, too
 * much is still counted as owed, which errs on the safe side.
 */
final class Debts {
  // No device is taken to answer later than this, or than four of its time-outs.
  private static final long MEMORY_NANOS = TimeUnit.MINUTES.toNanos(1);

  record Debt(Request<?> request, long sentAt, long window) {
    Debt(Call call) {
      this(call.request, call.sentAt, call.window);
    }
  }

  /**
   * A doubtful reply: when it came, how long after the last request, and after the one it may pay.
   */
  private record Doubt(long at, long took, long age) {
    boolean isFollowedPromptlyAt(long time) {
      return time - at < age * 3 / 4;
    }
  }

  private final Tolerance tolerance;
  private final Deque<Debt> owed = new ArrayDeque<>(1);
  private long voidAt = Line.NEVER;
  private long keptUntil = Line.LONG_AGO;

  /** Until when the unit is left alone after a time-out. */
  long pausedUntil = Line.LONG_AGO;

  /** How many requests in a row went out while the unit was to be left alone. */
  int hurried;

  private Doubt lastDoubt = new Doubt(Line.LONG_AGO, 0, 0);

  private long quietUntil = Line.LONG_AGO;

  Debts(Tolerance tolerance) {
    this.tolerance = tolerance;
  }

  private boolean fits(Debt debt, FrameParser reply) {
    return tolerance.mismatch(debt.request, reply.pdu(), reply.pduLength()) == null;
  }

  /** Returns until when the unit is left alone, since a reply that it owes is likely to come. */
  long quietUntil() {
    return quietUntil;
  }

  void leaveAloneUntil(long time) {
    quietUntil = Math.max(quietUntil, time);
  }

  boolean isEmpty() {
    return owed.isEmpty();
  }

  /**
   * Hears a doubtful reply, and returns whether the unit's replies follow our requests. They do if
   * this one came as promptly as the last, and much sooner after it than a unit that slow could
   * send it.
   */
  boolean followsRequests(long took, long age, long jitter, long now) {
    Doubt last = lastDoubt;
    lastDoubt = new Doubt(now, took, age);
    return hurried > 0
        && Math.abs(took - last.took) <= last.took / 4 + jitter
        && last.isFollowedPromptlyAt(now);
  }

  /**
   * Returns whether the reply to a request that is sent at a time could end the doubt in that way.
   */
  boolean couldShowPromptness(long sentAt) {
    return lastDoubt.isFollowedPromptlyAt(sentAt + 2 * lastDoubt.took);
  }

  boolean owesFunctionOf(Request<?> request) {
    return owed.stream().anyMatch(debt -> debt.request.function() == request.function());
  }

  /** Returns the next time at which a debt lapses. */
  long nextLapse() {
    return owed.isEmpty()
        ? Line.NEVER
        : Math.max(keptUntil, Math.min(voidAt, endOf(owed.element())));
  }

  private static long endOf(Debt debt) {
    return debt.sentAt + Math.max(MEMORY_NANOS, 4 * debt.window);
  }

  /** Forgets nothing before a time, since replies may have piled up unread during a pause. */
  void keepUntil(long time) {
    keptUntil = time;
  }

  void forgetLapsed(long now) {
    if (now < keptUntil) {
      return;
    }
    if (now >= voidAt) {
      clear();
    }
    while (!owed.isEmpty() && now >= endOf(owed.element())) {
      owed.remove();
    }
  }

  void add(Call call) {
    owed.add(new Debt(call));
  }

  /** Adds a request that has just been left unanswered, so that no debt lapses early. */
  void addOpen(Debt debt) {
    owed.add(debt);
    voidAt = Line.NEVER;
  }

  void clear() {
    owed.clear();
    voidAt = Line.NEVER;
  }

  /** Returns when all debts lapse, which they do only once the unit is answering again. */
  long voidAt() {
    return voidAt;
  }

  void voidAt(long time) {
    voidAt = time;
  }

  /** Returns the oldest debt that a reply fits, or null. */
  @Nullable Debt oldestFitting(FrameParser reply) {
    return isEmpty()
        ? null
        : owed.stream().filter(debt -> fits(debt, reply)).findFirst().orElse(null);
  }

  /** Settles a debt and all before it. */
  @SuppressWarnings("ReferenceEquality") // equal debts are still two
  void settle(Debt debt) {
    boolean found = false;
    while (!found) {
      found = owed.remove() == debt;
    }
  }

  /**
   * Returns whether a reply serves a request whichever debt it pays: all that it fits asked just
   * the same since {@code since}, and no other write was sent after them.
   */
  boolean areAllLike(Request<?> request, FrameParser reply, long since) {
    return owed.stream()
        .dropWhile(debt -> !fits(debt, reply))
        .allMatch(
            debt ->
                fits(debt, reply)
                    ? debt.sentAt > since && SameRequest.test(debt.request, request)
                    : !debt.request.isWrite());
  }
}
