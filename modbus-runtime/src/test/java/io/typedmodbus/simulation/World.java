package io.typedmodbus.simulation;

import io.typedmodbus.schedule.Scheduler;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/** One seeded run: its virtual clock, its dice, and its trace. All of it runs on one thread. */
final class World implements Scheduler {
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

  /** Whether the devices have quirks. */
  final boolean awkward;

  final List<String> setting = new ArrayList<>();
  private final boolean tracing;
  private final Deque<String> trace = new ArrayDeque<>();
  private final PriorityQueue<Event> events = new PriorityQueue<>();
  private long now;
  private long eventsMade;
  private String violation;

  World(long seed, boolean tracing) {
    this.random = new SplittableRandom(seed);
    this.tracing = tracing;
    this.awkward = seed / 10 % 3 == 1;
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

  void at(long time, Runnable task) {
    events.add(new Event(Math.max(time, now), eventsMade++, task));
  }

  void after(long delay, Runnable task) {
    at(now + delay, task);
  }

  void runUntil(long end) {
    long since = now;
    for (int rushed = 0;
        violation == null && !events.isEmpty() && events.peek().time <= end;
        rushed++) {
      Event event = events.remove();
      now = event.time;
      if (now - since > SECOND) {
        since = now;
        rushed = 0;
      }
      check(rushed < MOST_EVENTS_WITHOUT_TIME, () -> "something spins");
      try {
        if (!event.isDone()) {
          event.task.run();
        }
      } catch (RuntimeException e) {
        check(false, () -> "a task threw " + e + " at " + Arrays.toString(e.getStackTrace()));
      }
    }
    now = violation == null ? end : now;
  }

  private long jitter() {
    return between(10_000, 100_000);
  }

  @Override
  public long now() {
    return now;
  }

  @Override
  public Instant timeOfDay() {
    return Instant.EPOCH.plusNanos(now);
  }

  @Override
  public Future<?> schedule(Runnable task, long delayNanos) {
    Event event = new Event(now + Math.max(0, delayNanos) + jitter(), eventsMade++, task);
    events.add(event);
    return event;
  }

  @Override
  public void spawn(Runnable task) {
    after(jitter(), task);
  }

  @Override
  public Executor newLane() {
    long[] lastTime = {0};
    return task -> {
      lastTime[0] = Math.max(lastTime[0], now + jitter());
      at(lastTime[0], task);
    };
  }

  @Override
  public boolean defer(Runnable task) {
    boolean deferred = chance(0.2);
    if (deferred) {
      spawn(task);
    }
    return deferred;
  }

  @Override
  public SelectionKey register(SelectableChannel channel, Runnable listener) {
    throw new UnsupportedOperationException("no channel is real here");
  }

  @Override
  public void close() {}
}
