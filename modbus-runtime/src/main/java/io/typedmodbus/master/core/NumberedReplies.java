package io.typedmodbus.master.core;

import io.typedmodbus.frame.FrameParser;
import io.typedmodbus.link.line.Line;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Matches replies by their transaction id, which allows several requests at a time. */
final class NumberedReplies implements Replies {
  private static final int MOST_OWED = 0x8000;
  // Where all units are silent this often in a row, the connection itself may be dead.
  private static final int MOST_SILENCES = 3;

  private final MasterSettings settings;
  private final FrameParser parser;
  private final Line line;
  private final Calls calls;
  // Ids that timed out stay out of use, however often the counter wraps, until their reply comes.

  private final Map<Integer, Debts.Debt> owed = new LinkedHashMap<>(0);
  private int silences;
  private long lastSilenceAt = Line.LONG_AGO;
  private @Nullable String distrust;

  NumberedReplies(MasterSettings settings, FrameParser parser, Line line, Calls calls) {
    this.settings = settings;
    this.parser = parser;
    this.line = line;
    this.calls = calls;
  }

  @Override
  public void opened() {
    silences = 0;
    distrust = null;
    if (settings.isConnection()) {
      owed.clear();
    }
  }

  @Override
  public boolean isTaken(int transactionId) {
    return (!owed.isEmpty() && owed.containsKey(transactionId)) || find(transactionId) != null;
  }

  private @Nullable Call find(int transactionId) {
    for (int i = 0; i < calls.inFlight.size(); i++) {
      if (calls.inFlight.get(i).transactionId == transactionId) {
        return calls.inFlight.get(i);
      }
    }
    return null;
  }

  @Override
  public void onFrame(long now) {
    silences = 0;
    int id = parser.transactionId();
    Call call = find(id);
    if (call == null) {
      onStray(id, now);
    } else if (call.expectsReply) {
      onReply(call, now);
    }
  }

  @Override
  public boolean hasHeard() {
    return line.inbox.size() > 0;
  }

  private void onStray(int id, long now) {
    Debts.Debt debt = owed.remove(id);
    if (debt != null) {
      // A gateway's exception may only say that it has given up too.
      if (parser.pdu()[0] > 0 && now - debt.sentAt() < debt.window()) {
        calls.health.took(parser.unit(), debt.request(), now - debt.sentAt());
        calls.health.answeredLate(parser.unit());
      }
    } else if (!calls.inFlight.isEmpty()) {
      // It may be a duplicate, so the call goes on waiting and reports this only if nothing comes.
      Call oldest = calls.inFlight.get(0);
      oldest.problem =
          Failure.malformed("the reply has transaction id " + id + ", not " + oldest.transactionId);
    }
  }

  private void onReply(Call call, long now) {
    String mismatch = settings.tolerance().mismatch(call.request, parser.pdu(), parser.pduLength());
    if (mismatch != null) {
      owe(call);
      calls.fail(call, Failure.malformed("the reply is malformed: " + mismatch), now);
      // A corrupt length looks like this, and then the next frame's start is lost.
      distrust = "it carried a malformed reply to another call";
    } else if (parser.unit() != call.unit() && !settings.anyUnitId()) {
      calls.fail(call, Failure.otherUnit(parser.unit(), call.unit()), now);
    } else {
      call.keepReply(parser.pdu(), parser.pduLength());
      calls.answer(call, now, now);
    }
  }

  @Override
  public long advance(long now) {
    if (line.inbox.takeDamage() != null
        && !calls.inFlight.isEmpty()
        && calls.inFlight.get(0).problem == null) {
      calls.inFlight.get(0).problem = Failure.malformed("bytes came, but no whole reply");
    }
    return Line.NEVER;
  }

  @Override
  public void unanswered(Call call, long now) {
    owe(call);
    if (call.sentAt >= lastSilenceAt && call.sentAt >= line.lastBytesAt()) {
      lastSilenceAt = now;
      distrust = ++silences >= MOST_SILENCES ? "the peer stayed silent" : distrust;
    }
    boolean stalled = now >= line.lastBytesAt() + settings.line().silence();
    if (line.inbox.size() > 0 && (calls.inFlight.size() == 1 || stalled)) {
      distrust = "a reply stopped in mid-frame";
      line.inbox.clear();
    }
  }

  private void owe(Call call) {
    owed.put(call.transactionId, new Debts.Debt(call));
    if (owed.size() > MOST_OWED) {
      owed.remove(owed.keySet().iterator().next());
      distrust = "too many replies are outstanding";
    }
  }

  @Override
  public @Nullable String takeDistrust() {
    String taken = distrust;
    distrust = null;
    return taken;
  }
}
