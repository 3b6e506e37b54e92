package io.typedmodbus.schedule;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One thread that watches any number of channels. Between two looks it runs users' code that has
 * proved quick, which saves two hand-offs a request; should that block, a new thread carries on.
 */
final class Loop {
  // What blocked one task, such as a locked object, is likely to block the next.
  private static final long WARY_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  // Each task that blocks here keeps a thread, beyond those that the pool may have.
  private static final int MOST_BLOCKED = 16;
  private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  private final Pool pool;
  private final String name;
  private final boolean daemon;
  private final Selector selector;
  private final Relief relief;
  private final Queue<Runnable> tasks = new ArrayDeque<>();
  // For each task, where it runs if the loop cannot run it.
  private final Queue<Executor> fallbacks = new ArrayDeque<>();
  private volatile @Nullable Thread thread;
  private volatile boolean refusing;
  private int reliefs;
  private int blocked;

  Loop(Pool pool, String name, boolean daemon) throws IOException {
    this.pool = pool;
    this.name = name;
    this.daemon = daemon;
    this.selector = Selector.open();
    this.relief = new Relief(pool, this::replaceThread);
    try {
      start();
    } catch (OutOfMemoryError noThread) {
      selector.close();
      throw new IOException("no thread can be started: " + noThread.getMessage(), noThread);
    }
  }

  private synchronized void start() {
    thread = pool.start(name, daemon, this::run);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the pool logs what a timer throws
  private synchronized void replaceThread() {
    if (refusing) {
      handOverTasks();
    }
    refusing = true;
    int mine = ++reliefs;
    blocked++;
    thread = null;
    pool.schedule(() -> trustAgain(mine), WARY_NANOS);
    fillVacancy();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // the pool logs what a timer throws
  private synchronized void fillVacancy() {
    try {
      if (thread == null && selector.isOpen()) {
        start();
      }
    } catch (OutOfMemoryError noThread) {
      pool.schedule(this::fillVacancy, RETRY_NANOS);
    }
  }

  /** Returns whether a thread that was relieved is to carry on, since no other has taken over. */
  private synchronized boolean returnsToDuty() {
    blocked--;
    if (thread == null) {
      thread = Thread.currentThread();
    }
    return isCurrent();
  }

  private synchronized void trustAgain(int lastRelief) {
    refusing = reliefs != lastRelief;
  }

  private synchronized void handOverTasks() {
    while (!tasks.isEmpty()) {
      fallbacks.remove().execute(tasks.remove());
    }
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
        Log.carryOn(name, e);
      }
      // A tracer's interrupt would end every later wait at once.
      Thread.interrupted();
      // Only those that wait now, so that tasks which add tasks cannot starve the channels.
      for (int left = waiting(); left > 0; left--) {
        Runnable task = next();
        if (task != null && !relief.run(task, true) && !returnsToDuty()) {
          return;
        }
      }
    }
  }

  private synchronized int waiting() {
    return tasks.size();
  }

  private synchronized @Nullable Runnable next() {
    fallbacks.poll();
    return tasks.poll();
  }

  boolean isCurrent() {
    return thread == Thread.currentThread();
  }

  /** Takes a task that is expected to be quick, or returns false. */
  boolean offer(Runnable task, Executor fallback) {
    synchronized (this) {
      if (refusing || blocked >= MOST_BLOCKED || !selector.isOpen()) {
        return false;
      }
      tasks.add(task);
      fallbacks.add(fallback);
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
    Pool.join(Stream.ofNullable(thread).toList());
  }
}
