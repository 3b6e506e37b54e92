package io.typedmodbus.schedule;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One thread that watches any number of channels. Between two looks it runs users' code that has
 * proved quick, which saves two hand-offs a request; should that block, a new thread carries on.
 */
final class Loop {
  // What blocked one task, such as a locked object, is likely to block the next.
  private static final long WARY_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  private final Pool pool;
  private final String name;
  private final boolean daemon;
  private final Selector selector;
  private final Relief relief;
  private final Queue<Runnable> tasks = new ArrayDeque<>();
  private volatile @Nullable Thread thread;
  private volatile boolean refusing;
  private int reliefs;

  Loop(Pool pool, String name, boolean daemon) throws IOException {
    this.pool = pool;
    this.name = name;
    this.daemon = daemon;
    this.selector = Selector.open();
    this.relief = new Relief(pool, this::replaceThread);
    start();
  }

  private void start() {
    Thread next = pool.newThread(name, this::run);
    next.setDaemon(daemon);
    thread = next;
    next.start();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the pool logs what a timer throws
  private synchronized void replaceThread() {
    if (refusing) {
      handOverTasks();
    }
    refusing = true;
    int mine = ++reliefs;
    pool.schedule(() -> trustAgain(mine), WARY_NANOS);
    start();
  }

  private synchronized void trustAgain(int lastRelief) {
    refusing = reliefs != lastRelief;
  }

  private synchronized void handOverTasks() {
    tasks.forEach(pool::execute);
    tasks.clear();
  }

  private void run() {
    Consumer<SelectionKey> onReady = key -> ((Runnable) key.attachment()).run();
    while (selector.isOpen()) {
      try {
        if (waiting() == 0) {
          selector.select(onReady);
        } else {
          selector.selectNow(onReady);
        }
      } catch (ClosedSelectorException closed) {
        return;
      } catch (IOException | RuntimeException | Error e) {
        Log.warn("The thread " + name + " carries on after a fault", e);
      }
      // A tracer's interrupt would end every later wait at once.
      Thread.interrupted();
      // Only those that wait now, so that tasks which add tasks cannot starve the channels.
      for (int left = waiting(); left > 0; left--) {
        Runnable task = next();
        if (task != null && !relief.run(task, true)) {
          return;
        }
      }
    }
  }

  private synchronized int waiting() {
    return tasks.size();
  }

  private synchronized @Nullable Runnable next() {
    return tasks.poll();
  }

  boolean isCurrent() {
    return thread == Thread.currentThread();
  }

  /** Takes a task that is expected to be quick, or returns false. */
  boolean offer(Runnable task) {
    synchronized (this) {
      if (refusing || !selector.isOpen()) {
        return false;
      }
      tasks.add(task);
    }
    if (!isCurrent()) {
      selector.wakeup();
    }
    return true;
  }

  SelectionKey register(SelectableChannel channel, Runnable listener) throws IOException {
    try {
      return channel.register(selector, 0, listener);
    } catch (ClosedSelectorException e) {
      throw new ClosedChannelException();
    }
  }

  void close() {
    try {
      selector.close();
    } catch (IOException e) {
      Log.debug("Closing a selector failed: " + e);
    }
    handOverTasks();
    Pool.join(List.of(requireNonNull(thread)));
  }
}
