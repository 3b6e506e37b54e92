package io.typedmodbus.link.wire;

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

  private final Condition changed = lock.newCondition();
  private @Nullable IOException end;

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

  /** Removes bytes and returns their number, which is 0 after the time-out or an interrupt. */
  public int take(byte[] target, int offset, int length, long timeoutNanos) throws IOException {
    lock.lock();
    try {
      for (long left = timeoutNanos; bytes.position() == 0 && end == null && left > 0; ) {
        left = changed.awaitNanos(left);
      }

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

  /** Returns whether {@link #take} has bytes or the end to report. */
  boolean hasNews() {
    lock.lock();
    try {
      return bytes.position() > 0 || end != null;
    } finally {
      lock.unlock();
    }
  }

  /** Makes {@link #take} throw the cause once the queue is empty. */
  public void end(IOException cause) {

    lock.lock();
    try {
      end = end == null ? cause : end;
      changed.signalAll();
    } finally {
      lock.unlock();
    }
  }
}
