package io.typedmodbus.slave.core;

import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Limits the requests that one unit's handler has at once. A handler that is stuck would otherwise
 * take a thread for each request, until none is left for the other units.
 *
 * <p>A unit gets another thread only while three times as many as it has are still free. So one
 * unit gets a quarter of the threads, and any number of stuck units leave some.
 */
final class HandlerLimit {
  private static final class Usage {
    int running;
    final Map<Job, Runnable> waiting = new LinkedHashMap<>();
  }

  private static final int FREE_PER_OWN = 3;

  private int free;
  private final Consumer<Runnable> onWake;
  private final Map<Object, Usage> byUnit = new HashMap<>();

  HandlerLimit(int threads, Consumer<Runnable> onWake) {
    this.free = threads;
    this.onWake = onWake;
  }

  /** Returns whether a job may begin. If not, {@code wake} is handed out when it may. */
  boolean admits(Job job, Runnable wake) {
    if (job.handler == null) {
      return true;
    }
    Usage usage = byUnit.computeIfAbsent(job.handler, unused -> new Usage());
    if (!hasRoom(usage)) {
      usage.waiting.put(job, wake);
      return false;
    }
    usage.waiting.remove(job);
    usage.running++;
    free--;
    return true;
  }

  private boolean hasRoom(Usage usage) {
    return usage.running == 0 || FREE_PER_OWN * usage.running < free;
  }

  /** Hears that a job has been finished, or has been dropped before it began. */
  void leave(Job job, boolean hadBegun) {
    Usage usage = job.handler == null ? null : byUnit.get(job.handler);
    if (usage == null) {
      return;
    }
    if (hadBegun) {
      usage.running--;
      free++;
    }
    if (!usage.waiting.isEmpty()) {
      usage.waiting.remove(job);
      Iterator<Runnable> first = usage.waiting.values().iterator();
      if (hasRoom(usage) && first.hasNext()) {
        onWake.accept(first.next());
        first.remove();
      }
    }
  }
}
