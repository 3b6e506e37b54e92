package io.typedmodbus.master;

import io.typedmodbus.TracedFrame;
import io.typedmodbus.frame.FrameParser;
import io.typedmodbus.internal.Monitor;
import io.typedmodbus.link.internal.Inbox;
import io.typedmodbus.link.internal.Inbox.Ending;
import io.typedmodbus.link.internal.Medium;
import io.typedmodbus.link.internal.Wire;
import io.typedmodbus.pdu.VendorFunction;
import java.io.IOException;
import java.net.ProtocolException;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Sends queued calls and matches replies to them. It outlives each wire, because a serial line or a
 * gateway can deliver an old reply on a new one. Only the driver touches it.
 */
abstract class Exchange {
  // After a reply this fresh, a read skips the look for a connection closed while idle.
  private static final long FRESH_NANOS = TimeUnit.MICROSECONDS.toNanos(100);
  private static final int MOST_STALE_READS = 16;
  // Where all units are silent this often in a row, the connection itself may be dead.
  private static final int MOST_SILENCES = 3;

  final MasterSettings settings;
  final FrameParser parser;
  final Inbox inbox;
  final List<Call> inFlight = new ArrayList<>(1);
  long now;
  long lastBytesAt;

  private final Dispatcher dispatcher;
  private final Monitor monitor;
  private final byte[] out;
  private final int longestFrame;
  private final IntPredicate isReady = this::isReady;
  private @Nullable Wire attached;
  private boolean hasSent;
  private boolean pauseSeen = true;
  private boolean settledSome;
  private long notBefore;
  private int lastTransactionId;
  private long roundTrip;
  private int silences;
  private long lastSilenceAt;

  Exchange(MasterSettings settings, Dispatcher dispatcher, Monitor monitor) {
    this.settings = settings;
    this.dispatcher = dispatcher;
    this.monitor = monitor;
    this.parser =
        FrameParser.forResponses(
            settings.framing(), settings.vendorFunctions().toArray(VendorFunction[]::new));
    this.inbox = new Inbox(parser, settings.route().medium(), monitor);
    this.longestFrame = settings.framing().frameLength(parser.pdu().length);
    this.out = new byte[longestFrame * Math.min(settings.maxInFlight(), 4)];
  }

  /** Handles the frame that the parser holds. */
  abstract void onFrame() throws IOException;

  /** Hears that an attempt ended without its reply, which may yet come. */
  abstract void onUnanswered(Call call);

  /** Hears that a new wire is in use. */
  void onAttached() {}

  /** Hears that a call was just sent. */
  void onSent(Call call) {}

  /** Acts on the passing of time, and returns the nanoseconds until it wants to again. */
  long onTick() {
    return Long.MAX_VALUE;
  }

  boolean isReady(int unit) {
    return true;
  }

  boolean isTaken(int transactionId) {
    return false;
  }

  /** Returns why a connection cannot be trusted after this time-out, or null. */
  abstract @Nullable String distrustAfterTimeout();

  /** Sends what may be sent, waits for bytes at most until something is due, and handles them. */
  final void step(Wire wire, long mayWait) throws IOException {
    now = System.nanoTime();
    settledSome = false;
    if (!wire.equals(attached)) {
      attach(wire);
    }
    send(wire);
    long wait = Math.min(mayWait, Math.min(onTick(), nanosUntilDue()));
    receive(wire, settledSome ? 0 : wait);
    onTick();
    expire();
  }

  private void attach(Wire wire) {
    attached = wire;
    hasSent = false;
    silences = 0;
    lastSilenceAt = now;
    lastBytesAt = now - FRESH_NANOS;
    notBefore = now + settings.pauseAfterConnect();
    inbox.clear();
    onAttached();
  }

  private void send(Wire wire) throws IOException {
    Call next = mayTakeMore() ? dispatcher.peek(isReady) : null;
    if (next == null) {
      return;
    }
    if (inFlight.isEmpty()
        && (!settings.isNumbered() || next.request.isWrite() || now - lastBytesAt >= FRESH_NANOS)) {
      drain(wire);
    }
    int length = 0;
    int first = inFlight.size();
    while (mayTakeMore() && (next = dispatcher.take(isReady, now, roundTrip)) != null) {
      next.transactionId = nextTransactionId();
      next.replyDeadline = next.deadline;
      inFlight.add(next);
      hasSent = true;
      notBefore = now + settings.pauseBetweenRequests();
      int frame =
          settings.framing().encode(next.transactionId, next.unit, next.request, out, length);
      monitor.requests.increment();
      monitor.trace(TracedFrame.Direction.SENT, wire.peer(), out, length, frame);
      length += frame;
      if (settings.route().medium() != Medium.CONNECTION || out.length - length < longestFrame) {
        first = flush(wire, length, first);
        length = 0;
      }
    }
    if (length > 0) {
      flush(wire, length, first);
    }
  }

  private boolean mayTakeMore() {
    return inFlight.size() < settings.maxInFlight() && now - notBefore >= 0;
  }

  /** Writes the frames of the calls from index {@code first}, and starts their time-outs. */
  private int flush(Wire wire, int length, int first) throws IOException {
    long patience = Long.MAX_VALUE;
    for (int i = first; i < inFlight.size(); i++) {
      // A write that runs out of time costs the link, so a call's last moments must not limit it.
      Call call = inFlight.get(i);
      patience = Math.min(patience, Math.max(call.deadline - now, call.timeout / 4));
    }
    wire.write(out, 0, length, now + patience);
    now = System.nanoTime();
    notBefore = now + settings.pauseBetweenRequests();
    for (int i = first; i < inFlight.size(); i++) {
      Call call = inFlight.get(i);
      call.sentAt = now;
      call.replyDeadline =
          now + (call.expectsReply ? settings.responseTimeoutOf(call) : settings.turnaround());
      onSent(call);
    }
    return inFlight.size();
  }

  private int nextTransactionId() {
    // Never 0, so that a device which always answers 0 is found out at once.
    do {
      lastTransactionId = lastTransactionId % 0xFFFF + 1;
    } while (isTaken(lastTransactionId));
    return lastTransactionId;
  }

  /** Takes in what came while idle: old replies, noise, or the end of the connection. */
  private void drain(Wire wire) throws IOException {
    for (int i = 0; i < MOST_STALE_READS && inbox.fill(wire, 0); i++) {
      parse(Ending.OPEN);
    }
    if (!settings.isNumbered()) {
      parse(Ending.FINAL);
    }
    inbox.takeDamage();
  }

  private long nanosUntilDue() {
    long wait = now - notBefore < 0 ? notBefore - now : Long.MAX_VALUE;
    // Sending may have swallowed the wake-up of a call that came meanwhile.
    wait = Math.min(wait, dispatcher.nanosUntilDue(mayTakeMore(), isReady, now));
    for (int i = 0; i < inFlight.size(); i++) {
      Call call = inFlight.get(i);
      wait = Math.min(wait, call.replyDeadline - now);
      wait = call.settled ? wait : Math.min(wait, call.deadline - now);
    }
    return pauseSeen ? wait : Math.min(wait, nanosUntilSilent());
  }

  final long nanosUntilSilent() {
    return lastBytesAt + settings.route().silenceNanos() - now;
  }

  private void receive(Wire wire, long wait) throws IOException {
    boolean came = inbox.fill(wire, wait);
    now = System.nanoTime();
    if (came) {
      lastBytesAt = now;
      silences = 0;
      parse(Ending.OPEN);
      pauseSeen = inbox.size() == 0;
    } else if (!pauseSeen && nanosUntilSilent() <= 0) {
      pauseSeen = true;
      parse(Ending.PAUSED);
    }
  }

  private void parse(Ending ending) throws IOException {
    while (inbox.size() > 0 && inbox.nextFrame(ending)) {
      onFrame();
    }
  }

  private void expire() throws IOException {
    for (int i = 0; i < inFlight.size(); i++) {
      Call call = inFlight.get(i);
      boolean attemptOver = now - call.replyDeadline >= 0;
      if (!attemptOver && (call.settled || now - call.deadline < 0)) {
        continue;
      }
      Failure failure = call.expectsReply ? silence(call) : null;
      if (failure != null && !call.settled) {
        monitor.timeouts.increment();
      }
      if (!attemptOver) {
        // The caller's time is up, but the reply may still be on its way.
        dispatcher.settle(call, failure);
      } else if (failure == null) {
        land(inFlight.get(i--), null);
      } else {
        i--;
        timeOut(call, failure);
      }
    }
  }

  private Failure silence(Call call) {
    if (inbox.size() > 0 && inFlight.get(0).equals(call)) {
      return Failure.malformed(
          "the reply was cut short after " + inbox.size() + " bytes, or its length is corrupt");
    }
    long waited = Math.min(call.timeout, call.replyDeadline - call.sentAt);
    return call.problem != null
        ? call.problem
        : Failure.timeout("no reply came within " + Failure.millis(waited));
  }

  private void timeOut(Call call, Failure failure) throws IOException {
    if (call.sentAt - lastSilenceAt >= 0 && call.sentAt - lastBytesAt >= 0) {
      lastSilenceAt = now;
      silences++;
    }
    onUnanswered(call);
    land(call, failure);
    String distrust = silences >= MOST_SILENCES ? "the peer stayed silent" : distrustAfterTimeout();
    if (distrust != null && settings.route().medium() == Medium.CONNECTION) {
      throw new IOException(distrust);
    }
    if (inFlight.isEmpty()) {
      inbox.clear();
    }
  }

  /** Ends a call with the reply that it has kept. */
  final void succeed(Call call, boolean isException) {
    roundTrip += (lastBytesAt - call.sentAt - roundTrip) / 4;
    if (isException) {
      monitor.exceptions.increment();
    }
    land(call, null);
  }

  final void land(Call call, @Nullable Failure failure) {
    inFlight.remove(call);
    settledSome = true;
    if (settings.pauseBetweenRequests() > 0) {
      notBefore = now + settings.pauseBetweenRequests();
    }
    dispatcher.land(call, failure);
  }

  final Failure explain(IOException cause) {
    if (cause instanceof ProtocolException) {
      return Failure.malformed("the reply is malformed: " + cause.getMessage());
    }
    return cause instanceof SocketTimeoutException
        ? Failure.timeout(Wire.reason(cause))
        : Failure.link("the link was lost", cause);
  }

  /** Fails all calls in flight, the last first so that retries keep their order; true if any. */
  final boolean abort(Failure failure) {
    now = System.nanoTime();
    boolean any = !inFlight.isEmpty();
    while (!inFlight.isEmpty()) {
      Call call = inFlight.get(inFlight.size() - 1);
      onUnanswered(call);
      land(call, failure);
    }
    return any;
  }

  final boolean hasSent() {
    return hasSent;
  }
}
