package io.typedmodbus.master;

import io.typedmodbus.frame.FrameParser.SkipReason;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.internal.Monitor;
import io.typedmodbus.pdu.Request;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Matches replies that carry no usable transaction id, one request at a time.
 *
 * <p>Such a reply names only its unit, function and size. So a unit that left a request unanswered
 * is not asked again for a while, and if its next reply could as well be the late one, that reply
 * is held for a moment to see whether another follows.
 */
final class UnnumberedExchange extends Exchange {
  /** A reply that a unit may still send. */
  private record Debt(Request<?> request, long quietUntil, long holdNanos) {}

  private final Map<Integer, Debt> debts = new HashMap<>();
  private final byte[] requestPdu;
  private boolean holding;
  private boolean heldException;
  private long holdUntil;
  private boolean damaged;

  UnnumberedExchange(MasterSettings settings, Dispatcher dispatcher, Monitor monitor) {
    super(settings, dispatcher, monitor);
    requestPdu = new byte[parser.pdu().length];
  }

  @Override
  boolean isReady(int unit) {
    Debt debt = debtOf(unit);
    return debt == null || now - debt.quietUntil >= 0;
  }

  private @Nullable Debt debtOf(int unit) {
    return debts.isEmpty() ? null : debts.get(key(unit));
  }

  private int key(int unit) {
    return settings.anyUnitId() ? 0 : unit;
  }

  @Override
  void onSent(Call call) {
    holding = false;
    damaged = false;
    parser.expectReply(call.unit, requestPdu, call.request.encode(requestPdu, 0));
  }

  @Override
  void onFrame() {
    byte[] pdu = parser.pdu();
    Debt debt = debtOf(parser.unit());
    boolean maybeLate = debt != null && debt.request.mismatch(pdu, 0, parser.pduLength()) == null;
    if (maybeLate) {
      debts.remove(key(parser.unit()));
    }
    Call call = inFlight.isEmpty() ? null : inFlight.get(0);
    if (call == null || !call.expectsReply) {
      return;
    }
    if (key(parser.unit()) != key(call.unit)) {
      if (!maybeLate && !damaged) {
        call.problem = Failure.otherUnit(parser.unit(), call.unit);
      }
      return;
    }
    String mismatch = call.request.mismatch(pdu, 0, parser.pduLength());
    if (mismatch != null) {
      // It may be a duplicate, so the call goes on waiting and reports this only if nothing comes.
      if (!maybeLate) {
        call.problem = Failure.malformed("the reply is malformed: " + mismatch);
      }
      return;
    }
    call.keepReply(pdu, parser.pduLength());
    inbox.takeDamage();
    damaged = false;
    heldException = pdu[0] < 0;
    holding = debt != null && maybeLate && debt.holdNanos > 0;
    if (debt == null || !holding) {
      // A unit answers in order, so nothing older can follow.
      debts.remove(key(call.unit));
      succeed(call, heldException);
    } else if (isSameRead(debt.request, call.request)) {
      acceptHeld(call);
    } else {
      holdUntil = now + debt.holdNanos;
      call.problem =
          Failure.timeout("the only reply may have been the late one to an earlier request");
    }
  }

  private boolean isSameRead(Request<?> earlier, Request<?> current) {
    byte[] pdu = new byte[earlier.length()];
    return !current.isWrite()
        && Arrays.equals(pdu, 0, earlier.encode(pdu, 0), requestPdu, 0, current.length());
  }

  /**
   * If this reply was the late one, the call's own is still to come, and must find nobody asking.
   */
  private void acceptHeld(Call call) {
    holding = false;
    debts.put(key(call.unit), new Debt(call.request, now + settings.pauseAfterTimeoutOf(call), 0));
    succeed(call, heldException);
  }

  private void noteDamage(Call call, String detail) {
    call.problem = Failure.malformed(detail);
    damaged = true;
    // What was held was then the late reply, and this one ours.
    holding = false;
  }

  @Override
  long onTick() {
    SkipReason damage = inbox.takeDamage();
    if (inFlight.isEmpty()) {
      return nanosUntilReady();
    }
    Call call = inFlight.get(0);
    if (damage != null && call.expectsReply) {
      onDamage(call, damage);
    }
    if (holding && inbox.size() == 0) {
      if (now - holdUntil < 0) {
        return holdUntil - now;
      }
      acceptHeld(call);
    } else if (damaged && inbox.size() == 0 && !mayOweReply(call.unit)) {
      // The damage may have been noise with the real reply behind it, so silence must confirm it.
      if (nanosUntilSilent() > 0) {
        return nanosUntilSilent();
      }
      debts.remove(key(call.unit));
      land(call, call.problem);
    }
    return Long.MAX_VALUE;
  }

  /**
   * Returns whether a damaged reply may have been a late one, with the awaited one still to come.
   */
  private boolean mayOweReply(int unit) {
    Debt debt = debtOf(unit);
    return debt != null && debt.holdNanos > 0;
  }

  private void onDamage(Call call, SkipReason damage) {
    if (damage == SkipReason.BAD_CHECKSUM) {
      noteDamage(
          call,
          "the reply has a bad "
              + (settings.framing() == Framing.ASCII ? "LRC" : "CRC")
              + "; check the wiring, termination and parity");
    } else if (damage == SkipReason.TRUNCATED) {
      noteDamage(call, "the reply was cut short");
    } else if (call.problem == null) {
      call.problem =
          Failure.malformed(
              "bytes came, but no reply; check the baud rate, parity, framing and echo()");
    }
  }

  private long nanosUntilReady() {
    long wait = Long.MAX_VALUE;
    if (!debts.isEmpty()) {
      for (Debt debt : debts.values()) {
        wait = debt.quietUntil - now > 0 ? Math.min(wait, debt.quietUntil - now) : wait;
      }
    }
    return wait;
  }

  @Override
  void onUnanswered(Call call) {
    long pause = settings.pauseAfterTimeoutOf(call);
    debts.put(key(call.unit), new Debt(call.request, now + pause, pause / 2));
  }

  @Override
  String distrustAfterTimeout() {
    return "a late reply could be taken for the next one";
  }
}
