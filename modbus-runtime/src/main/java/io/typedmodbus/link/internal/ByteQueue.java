package io.typedmodbus.link.internal;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** A bounded queue of bytes from one thread to another. */
public final class ByteQueue {
  private final ByteBuffer bytes = ByteBuffer.allocate(4096);
  private final ReentrantLock lock = new ReentrantLock();
  // Object.wait would round the gaps of a serial line up to milliseconds.
  private final Condition changed = lock.newCondition();
  private @Nullable IOException end;
  private boolean woken;

  /** Adds the bytes, waiting for room; after {@link #end} they are dropped. */
  public void put(byte[] source, int offset, int length) throws InterruptedIOException {
    lock.lock();
    try {
      for (int done = 0; done < length && end == null; ) {
        int count = Math.min(length - done, bytes.remaining());
        if (count == 0) {
          changed.await();
        } else {
          bytes.put(source, offset + done, count);
          done += count;
          changed.signalAll();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    } finally {
      lock.unlock();
    }
  }

  /** Removes bytes, with the results of {@link Wire#read}. */
  public int take(byte[] target, int offset, int length, long timeoutNanos) throws IOException {
    lock.lock();
    try {
      for (long left = timeoutNanos; bytes.position() == 0 && end == null && !woken && left > 0; ) {
        left = changed.awaitNanos(left);
      }
      woken = false;
      int count = Math.min(length, bytes.position());
      if (count == 0 && end != null) {
        throw end;
      }
      bytes.flip().get(target, offset, count).compact();
      changed.signalAll();
      return count;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return 0;
    } finally {
      lock.unlock();
    }
  }

  void wakeUp() {
    change(() -> woken = true);
  }

  /** Makes {@link #take} throw the cause once the queue is empty. */
  public void end(IOException cause) {
    change(() -> end = end == null ? cause : end);
  }

  private void change(Runnable change) {
    lock.lock();
    try {
      change.run();
      changed.signalAll();
    } finally {
      lock.unlock();
    }
  }
}
