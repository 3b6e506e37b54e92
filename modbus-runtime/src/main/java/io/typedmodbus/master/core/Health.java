package io.typedmodbus.master.core;

import io.typedmodbus.link.line.Line;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.schedule.Durations;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Judges the units on one link, for polls, forwarded requests and direct calls alike.
 *
 * <p>A silence counts against a unit only if another unit has answered since its last one. So a
 * dead bus, or a link with one unit, condemns nobody. A unit with two silences against it is dead:
 * it rests, so that asking it takes a tenth of the link's time, and calls to it fail meanwhile.
 */
final class Health {
  private static final int DEAD = 2;
  private static final int REST_PER_WASTE = 9;
  // With many dead units each rests for longer, but only up to this.
  private static final long LONGEST_SHARED_REST_NANOS = TimeUnit.MINUTES.toNanos(1);

  private static final class Unit {
    long latency;
    long askedAt = Line.LONG_AGO;
    long answeredAt = Line.LONG_AGO;
    boolean silent;
    long silentAt;
    long answersAtSilence;
    long answersAtSending;
    long answersAtStrike;
    int strikes;
    long downSince = Line.NEVER;
    long yieldUntil = Line.LONG_AGO;
    long restUntil = Line.LONG_AGO;
    boolean behindGateway;
    @Nullable Request<?> lastTried;
    boolean askedOtherwise;
    long passedOverUntil = Line.NEVER;
  }

  private final Outages outages;
  private final List<Unit> silent = new ArrayList<>(0);
  private @Nullable Unit[] units = {};

  private long answers;

  Health(Outages outages) {
    this.outages = outages;
  }

  private Unit unit(int id) {
    if (id >= units.length) {
      units = Arrays.copyOf(units, id + 1);
    }
    Unit unit = units[id];
    if (unit == null) {
      unit = new Unit();
      units[id] = unit;
    }
    return unit;
  }

  /** Returns about the longest that the unit has lately taken to answer; 0 if it never has. */
  long latency(int id) {
    return unit(id).latency;
  }

  /** Hears a reply that is known to have taken so long. */
  void took(int id, long nanos) {
    Unit unit = unit(id);
    unit.latency = Math.max(Math.max(1, nanos), unit.latency - (unit.latency - nanos) / 4);
  }

  void asked(int id, long now) {
    unit(id).askedAt = now;
  }

  long answers() {
    return answers;
  }

  void answered(int id, long now) {
    Unit unit = unit(id);
    if (unit.silent) {
      silent.remove(unit);
      // Whoever fell silent together with this unit, with nobody answering, was in an outage.
      for (Unit other : silent) {
        if (other.answersAtStrike == unit.answersAtSilence && other.strikes <= DEAD) {
          other.strikes--;
          other.answersAtStrike = -1;
          other.restUntil = Line.LONG_AGO;
        }
      }
    }
    if (unit.downSince != Line.NEVER) {
      outages.unitBack(id, now - unit.downSince);
      unit.downSince = Line.NEVER;
    }
    unit.silent = false;
    unit.strikes = 0;
    unit.restUntil = Line.LONG_AGO;
    unit.answeredAt = now;
    answers++;
  }

  /** Hears that a call has ended without an answer, after all of its attempts. */
  void wasSilent(Call call, boolean behindGateway, long now) {
    Unit unit = unit(call.unit());
    if (unit.answeredAt > call.sentAt || (unit.silent && unit.silentAt > call.sentAt)) {
      // With several requests in flight, this one tells nothing new.
      return;
    }
    // An answer that came after the request left may only show that an outage has ended.
    if (!unit.silent || call.answersAtSending > unit.answersAtSending) {
      unit.strikes = Math.min(DEAD + 1, unit.strikes + 1);
      unit.answersAtStrike = answers;
    }
    if (!unit.silent) {
      silent.add(unit);
    } else if (unit.downSince == Line.NEVER) {
      unit.downSince = unit.silentAt;
      outages.unitDown(call.unit());
    }
    unit.silent = true;
    unit.silentAt = now;
    unit.answersAtSending = call.answersAtSending;
    unit.answersAtSilence = answers;
    // Callers who waited behind it have just timed out too. Their next answer tells whose fault it
    // is.
    boolean shared =
        Stream.of(units)
            .anyMatch(
                other ->
                    other != null && other != unit && other.askedAt > call.sentAt - call.wasted);
    unit.yieldUntil = shared ? now + call.wasted / 3 : now;
    if (unit.strikes >= DEAD) {
      long dead = silent.stream().filter(each -> each.strikes >= DEAD).count();
      long rest = REST_PER_WASTE * call.wasted;
      unit.restUntil = now + Math.max(rest, Math.min(dead * rest, LONGEST_SHARED_REST_NANOS));
      unit.behindGateway = behindGateway;
      unit.lastTried = call.request;
      unit.askedOtherwise = false;
      unit.passedOverUntil = Line.NEVER;
    }
  }

  long readyAt(int id) {
    Unit unit = unit(id);
    return answers == unit.answersAtSilence ? unit.yieldUntil : Line.LONG_AGO;
  }

  /** Returns why a call is not to be sent, or null. */
  @Nullable Failure refusal(Call call, long now) {
    Unit unit = unit(call.unit());
    if (unit.strikes < DEAD || call.attempts > 0 || !call.expectsReply) {
      return null;
    }
    boolean sameAgain = unit.lastTried != null && SameRequest.test(unit.lastTried, call.request);
    unit.askedOtherwise |= !sameAgain;
    if (now >= unit.restUntil) {
      if (!sameAgain || !unit.askedOtherwise) {
        return null;
      }
      // The unit may ignore just this request, so another gets the chance to show it alive.
      unit.passedOverUntil = Math.min(unit.passedOverUntil, now + call.target.timeout());
      if (now >= unit.passedOverUntil) {
        return null;
      }
    }
    return new Failure(
        unit.behindGateway ? Failure.Kind.DEAD_BEHIND_GATEWAY : Failure.Kind.DEAD,
        (unit.behindGateway ? "the gateway answered exception 0B" : "no reply came")
            + " to its last requests while other units answered, so it is left alone for another "
            + Durations.millis(
                (now < unit.restUntil ? unit.restUntil : unit.passedOverUntil) - now),
        null);
  }
}
