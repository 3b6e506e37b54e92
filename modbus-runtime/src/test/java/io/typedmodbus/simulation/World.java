package io.typedmodbus.simulation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/** One seeded run: its virtual clock, its dice, and its trace. All of it runs on one thread. */
final class World {
  static final long MS = 1_000_000;
  static final long SECOND = 1000 * MS;

  /** The most by which threads and timers are late here, all hand-offs of one call together. */
  static final long LATENESS = 2 * MS;

  private static final int TRACE_LINES = Integer.getInteger("simulation.trace", 60);
  private static final int MOST_EVENTS_WITHOUT_TIME = 200_000;

  private static final class Event extends CompletableFuture<Void> implements Comparable<Event> {
    final long time;
    final long order;
    final Runnable task;

    Event(long time, long order, Runnable task) {
      this.time = time;
      this.order = order;
      this.task = task;
    }

    @Override
    public boolean cancel(boolean interrupt) {
      return complete(null);
    }

    @Override
    public int compareTo(Event other) {
      return time != other.time ? Long.compare(time, other.time) : Long.compare(order, other.order);
    }
  }

  final SplittableRandom random;
  final Tally tally = new Tally();

  /** The process of the masters, or of all that is not given another. */
  final Host host = new Host(this);

  /** Whether the devices have quirks. */
  final boolean awkward;

  /** Whether timers ring at the very nanosecond, so that a machine must act at exactly its time. */
  final boolean punctual;

  final List<String> setting = new ArrayList<>();
  private final boolean tracing;
  private final Deque<String> trace = new ArrayDeque<>();
  private final PriorityQueue<Event> events = new PriorityQueue<>();
  private long now;
  private long eventsMade;
  private long rushedSince;
  private int rushed;
  private String violation;

  World(long seed, boolean tracing) {
    this.random = new SplittableRandom(seed);
    this.tracing = tracing;
    this.awkward = seed / 10 % 3 == 1;
    this.punctual = seed / 30 % 2 == 0;
  }

  boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  long between(long least, long most) {
    return random.nextLong(least, Math.max(least, most) + 1);
  }

  @SafeVarargs
  final <T> T oneOf(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** Notes a choice for the report of a failure, and returns it. */
  <T> T chose(String what, T value) {
    setting.add(what + "=" + value);
    return value;
  }

  void trace(Supplier<String> line) {
    if (tracing && violation == null) {
      trace.add(String.format(Locale.ROOT, "%12.3f ms  %s", now / 1e6, line.get()));
      if (trace.size() > TRACE_LINES) {
        trace.remove();
      }
    }
  }

  /** Ends the run unless a promise holds. It does not throw, since the library would catch that. */
  void check(boolean holds, Supplier<String> complaint) {
    if (!holds && violation == null) {
      trace(() -> "BROKEN");
      violation = complaint.get();
    }
  }

  String violation() {
    return violation;
  }

  String report() {
    return violation + "\n" + String.join(", ", setting) + "\n" + String.join("\n", trace);
  }

  Future<?> add(long time, Runnable task) {
    Event event = new Event(Math.max(time, now), eventsMade++, task);
    events.add(event);
    return event;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // it is never cancelled
  void at(long time, Runnable task) {
    add(time, task);
  }

  void after(long delay, Runnable task) {
    at(now + delay, task);
  }

  long now() {
    return now;
  }

  void runUntil(long end) {
    boolean more = true;
    while (more && violation == null) {
      more = runNext(end);
    }
  }

  /** Runs the next event and returns true, or else lets the time pass until {@code end}. */
  boolean runNext(long end) {
    if (events.isEmpty() || events.peek().time > end) {
      now = Math.max(now, end);
      return false;
    }
    Event event = events.remove();
    now = event.time;
    if (now - rushedSince > SECOND) {
      rushedSince = now;
      rushed = 0;
    }
    check(rushed++ < MOST_EVENTS_WITHOUT_TIME, () -> "something spins");
    try {
      if (!event.isDone()) {
        event.task.run();
      }
    } catch (RuntimeException e) {
      check(false, () -> "a task threw " + e + " at " + Arrays.toString(e.getStackTrace()));
    }
    return true;
  }
}
