package io.typedmodbus.slave.core;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.link.line.Line;
import io.typedmodbus.link.line.Monitor;
import io.typedmodbus.link.line.Peer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The requests of one connection or line that have arrived and are not yet done with. */
final class Backlog {
  // Reading on this far ahead of the handler shows a master that has gone or has moved on.
  private static final int MOST_WAITING = 1024;
  private static final int LONGEST_STANDARD_PDU = 253;
  // So that a client with a long pipeline still takes turns with the others.
  private static final int MOST_AHEAD = 64;
  private static final int MOST_SPARE = 20;

  private final WriteOrder order;
  private final int mostWaiting;
  private final Runnable wake;
  private final Monitor monitor;
  private final Deque<Job> waiting = new ArrayDeque<>(2);
  private final Deque<Job> spare = new ArrayDeque<>(2);
  private @Nullable Job running;
  private @Nullable Job answered;
  // Whether the master has gone, or might have without our seeing it.
  private boolean inDoubt;

  Backlog(WriteOrder order, Runnable wake, Monitor monitor, int longestPdu) {
    this.mostWaiting =
        MOST_WAITING * LONGEST_STANDARD_PDU / Math.max(LONGEST_STANDARD_PDU, longestPdu);
    this.order = order;
    this.wake = wake;
    this.monitor = monitor;
  }

  boolean isEmpty() {
    return running == null && answered == null && waiting.isEmpty();
  }

  boolean isFull() {
    return waiting.size() >= mostWaiting;
  }

  Job blank() {
    return spare.isEmpty() ? new Job() : spare.pop();
  }

  void add(Job job) {
    if (job.isForeign()) {
      retire(job);
    } else {
      inDoubt &= !isEmpty();
      job.yields = waiting.size() < MOST_AHEAD ? () -> false : () -> !inDoubt;
      order.arrive(job);
      waiting.add(job);
      inDoubt |= isFull();
    }
  }

  /** Hears that the master will send no more, and may be writing on another connection. */
  void doubt() {
    inDoubt = true;
  }

  /** Returns the next job if it may begin, and makes it the running one. */
  @Nullable Job begin(long now) {
    Job job = running == null && answered == null ? waiting.peek() : null;
    if (job == null) {
      return null;
    }
    count(job);
    job.yields = () -> false;
    if (!order.admits(job, wake)) {
      return null;
    }
    running = waiting.remove();
    job.waited = now - job.arrivedAt;
    return job;
  }

  @Nullable Job running() {
    return running;
  }

  void finish() {
    Job job = requireNonNull(running);
    running = null;
    order.leave(job);
    if (job.replyLength == 0 || job.passed) {
      retire(job);
    } else {
      answered = job;
    }
  }

  /** Returns the job whose reply is to be sent, or null. */
  @Nullable Job answered() {
    return answered;
  }

  /** Hears that the reply has been sent, or will never be. */
  void retireAnswered() {
    if (answered != null) {
      retire(answered);
      answered = null;
    }
  }

  /**
   * Gives up the awaited requests that arrived by a time, from one master or from any. Those that
   * have not begun are dropped.
   *
   * @param passed whether even the reply to one that has begun must not be sent
   */
  void abandon(long arrivedBy, @Nullable Peer from, boolean passed) {
    if (isEmpty()) {
      return;
    }
    Predicate<Job> given =
        job ->
            job.kind == Job.Kind.ANSWERED
                && job.arrivedAt <= arrivedBy
                && (from == null || from.equals(job.peer));
    if (running != null && given.test(running)) {
      running.abandoned = true;
      running.passed |= passed;
    }
    if (passed && answered != null && given.test(answered)) {
      retireAnswered();
    }
    drop(given);
  }

  void drop(Predicate<Job> test) {
    for (Iterator<Job> jobs = waiting.iterator(); jobs.hasNext(); ) {
      Job job = jobs.next();
      if (test.test(job)) {
        jobs.remove();
        order.leave(job);
        retire(job);
      }
    }
  }

  /** Returns when the oldest request arrived that is still awaited. */
  long oldestAwaited() {
    return Stream.concat(Stream.ofNullable(running), waiting.stream())
        .filter(job -> job.kind == Job.Kind.ANSWERED && !job.abandoned)
        .mapToLong(job -> job.arrivedAt)
        .findFirst()
        .orElse(Line.NEVER);
  }

  private void count(Job job) {
    if (!job.counted) {
      job.counted = true;
      monitor.requests.increment();
    }
  }

  private void retire(Job job) {
    count(job);
    if (spare.size() < MOST_SPARE) {
      spare.push(job);
    }
  }
}
