package io.typedmodbus.master;

import io.typedmodbus.internal.Monitor;
import io.typedmodbus.link.internal.Medium;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Matches replies by their transaction id, which allows several requests at a time. */
final class NumberedExchange extends Exchange {
  private static final int MOST_OWED = 0x8000;

  // Ids that timed out stay out of use, however often the counter wraps, until their reply comes.
  private final BitSet owed = new BitSet(0);
  private final Deque<Integer> owedInOrder = new ArrayDeque<>(1);

  NumberedExchange(MasterSettings settings, Dispatcher dispatcher, Monitor monitor) {
    super(settings, dispatcher, monitor);
  }

  @Override
  void onAttached() {
    if (settings.route().medium() == Medium.CONNECTION) {
      owed.clear();
      owedInOrder.clear();
    }
  }

  @Override
  boolean isTaken(int transactionId) {
    return owed.get(transactionId) || find(transactionId) != null;
  }

  private @Nullable Call find(int transactionId) {
    for (int i = 0; i < inFlight.size(); i++) {
      if (inFlight.get(i).transactionId == transactionId) {
        return inFlight.get(i);
      }
    }
    return null;
  }

  @Override
  void onFrame() throws IOException {
    int id = parser.transactionId();
    Call call = find(id);
    if (call == null) {
      onStray(id);
    } else if (call.expectsReply) {
      onReply(call);
    }
  }

  private void onStray(int id) {
    if (owed.get(id)) {
      owed.clear(id);
      owedInOrder.removeLastOccurrence(id);
    } else if (!inFlight.isEmpty()) {
      // It may be a duplicate, so the call goes on waiting and reports this only if nothing comes.
      Call oldest = inFlight.get(0);
      oldest.problem =
          Failure.malformed(
              "the reply has transaction id "
                  + id
                  + ", not "
                  + oldest.transactionId
                  + "; if this device answers so, set tolerateTransactionId()");
    }
  }

  private void onReply(Call call) throws IOException {
    String mismatch = call.request.mismatch(parser.pdu(), 0, parser.pduLength());
    if (mismatch != null) {
      onUnanswered(call);
      land(call, Failure.malformed("the reply is malformed: " + mismatch));
      if (settings.route().medium() == Medium.CONNECTION) {
        // A corrupt length looks like this, and then the next frame's start is lost.
        throw new IOException("it carried a malformed reply to another call");
      }
    } else if (parser.unit() != call.unit && !settings.anyUnitId()) {
      land(call, Failure.otherUnit(parser.unit(), call.unit));
    } else {
      call.keepReply(parser.pdu(), parser.pduLength());
      succeed(call, parser.pdu()[0] < 0);
    }
  }

  @Override
  void onUnanswered(Call call) {
    owed.set(call.transactionId);
    owedInOrder.add(call.transactionId);
    if (owedInOrder.size() > MOST_OWED) {
      owed.clear(owedInOrder.remove());
    }
  }

  @Override
  @Nullable String distrustAfterTimeout() {
    if (inbox.size() > 0 && (inFlight.isEmpty() || nanosUntilSilent() <= 0)) {
      return "a reply stopped in mid-frame";
    }
    return owedInOrder.size() >= MOST_OWED ? "too many replies are outstanding" : null;
  }
}
