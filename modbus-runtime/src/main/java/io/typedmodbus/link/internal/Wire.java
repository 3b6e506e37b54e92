package io.typedmodbus.link.internal;

import io.typedmodbus.internal.Log;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.PortUnreachableException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedChannelException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An open link of any kind, on which every wait has a limit. One thread at a time reads and writes;
 * any may wake or close it. Deadlines are values of {@link System#nanoTime}.
 */
public interface Wire extends AutoCloseable {
  /**
   * Returns the number of bytes read: 0 after the time-out, a wake-up or an interrupt.
   *
   * @throws IOException if the link has ended
   */
  int read(byte[] buffer, int offset, int length, long timeoutNanos) throws IOException;

  /**
   * Sends all of the bytes. After a failure the wire is of no more use.
   *
   * @throws SocketTimeoutException if the deadline passes first
   */
  void write(byte[] buffer, int offset, int length, long deadline) throws IOException;

  /** Ends the current or the next wait in {@link #read}. */
  void wakeUp();

  /** Tells a listener if the wire ends while nobody reads, where that can be known. */
  default void whenEnded(Consumer<IOException> listener) {}

  /** Returns the address or port at the other end. */
  String peer();

  /** Returns the role in the peer's certificate. */
  default @Nullable String role() {
    return null;
  }

  @Override
  void close();

  /** Returns the time left to a deadline, or throws if there is none or the thread is to stop. */
  static long timeLeft(long deadline, String complaint) throws InterruptedIOException {
    if (Thread.currentThread().isInterrupted()) {
      throw new InterruptedIOException("the thread was interrupted");
    }
    long left = deadline - System.nanoTime();
    if (left <= 0) {
      throw new SocketTimeoutException(complaint);
    }
    return left;
  }

  /** Closes something that is being given up, so that a failure to close changes nothing. */
  static void discard(@Nullable AutoCloseable resource) {
    try {
      if (resource != null) {
        resource.close();
      }
    } catch (Exception e) {
      Log.debug("Closing failed: " + e);
    }
  }

  /** Returns the words for a failure, which for some exceptions are only in their class name. */
  static String reason(Throwable failure) {
    if (failure instanceof ClosedChannelException) {
      return "it was closed";
    }
    if (failure instanceof PortUnreachableException) {
      return "nothing listens on that port";
    }
    return failure.getMessage() == null ? failure.toString() : failure.getMessage();
  }
}
