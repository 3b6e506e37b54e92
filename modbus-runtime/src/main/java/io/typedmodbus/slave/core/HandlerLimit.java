package io.typedmodbus.slave.core;

import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Limits the requests that one unit's handler has at once. A handler that is stuck would otherwise
 * take a thread for each request, until none is left for the other units.
 */
final class HandlerLimit {
  private static final class Usage {
    int running;
    final Map<Job, Runnable> waiting = new LinkedHashMap<>();
  }

  private final int most;
  private final Consumer<Runnable> onWake;
  private final Map<Object, Usage> byUnit = new IdentityHashMap<>();

  HandlerLimit(int most, Consumer<Runnable> onWake) {
    this.most = most;
    this.onWake = onWake;
  }

  /** Returns whether a job may begin. If not, {@code wake} is handed out when it may. */
  boolean admits(Job job, Runnable wake) {
    if (job.handler == null) {
      return true;
    }
    Usage usage = byUnit.computeIfAbsent(job.handler, unused -> new Usage());
    if (usage.running >= most) {
      usage.waiting.put(job, wake);
      return false;
    }
    if (!usage.waiting.isEmpty()) {
      usage.waiting.remove(job);
    }
    usage.running++;
    return true;
  }

  /** Hears that a job has been finished, or has been dropped before it began. */
  void leave(Job job, boolean hadBegun) {
    Usage usage = job.handler == null ? null : byUnit.get(job.handler);
    if (usage == null) {
      return;
    }
    usage.running -= hadBegun ? 1 : 0;
    if (!usage.waiting.isEmpty()) {
      usage.waiting.remove(job);
      Iterator<Runnable> first = usage.waiting.values().iterator();
      if (usage.running < most && first.hasNext()) {
        onWake.accept(first.next());
        first.remove();
      }
    }
  }
}
