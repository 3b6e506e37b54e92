package io.typedmodbus.link.wire;

import io.typedmodbus.link.line.Line;
import io.typedmodbus.link.line.Peer;
import io.typedmodbus.schedule.Log;
import io.typedmodbus.schedule.Scheduler;
import java.io.IOException;
import java.net.PortUnreachableException;
import java.nio.channels.ClosedChannelException;
import org.jspecify.annotations.Nullable;

/**
 * An open link of any kind. Only {@link #await} and {@link #close} may block. Its owner's lock
 * guards reading and writing; any thread may wake or close it.
 */
public interface Wire extends AutoCloseable {
  /** Names who is told that bytes have come, that output has left, or that the wire has ended. */
  void listen(Scheduler scheduler, Runnable listener) throws IOException;

  /** Says whether the listener must hear of input; it may do so anyway. */
  default void watch(boolean input) {}

  /**
   * Returns the number of bytes read, which is 0 if none have come.
   *
   * @throws EOFException if the peer has finished sending
   */
  int read(byte[] buffer, int offset, int length) throws IOException;

  /** Returns whether there is something to read that the listener will not be told of again. */
  default boolean holdsInput() {
    return false;
  }

  /** Takes all of the bytes, and sends what it can. After a failure it is of no more use. */
  void write(byte[] buffer, int length, Peer to) throws IOException;

  /** Sends on, and returns whether all that was written has left. */
  boolean flush() throws IOException;

  /** Returns who sent the bytes last read. */
  Peer peer();

  /** Returns whether a thread can wait for this wire itself, and so spare a hand-off. */
  default boolean canAwait() {
    return false;
  }

  /** Waits for input, room for output, a wake-up or an interrupt. */
  default void await(long timeoutNanos) throws IOException {}

  /** Ends the current or the next {@link #await}. */
  default void wakeUp() {}

  /** Has {@link #close} discard what has not reached the peer, so that it cannot do so later. */
  default void discardUnsent() {}

  @Override
  void close();

  /** Reads once into a line's inbox, and returns the number of bytes for {@link Line#arrived}. */
  default int readInto(Line line) throws IOException {
    int room = line.inbox.makeRoom();
    return room == 0 ? 0 : read(line.inbox.buffer(), line.inbox.end(), room);
  }

  /** Takes a line's output. */
  default void writeFrom(Line line) throws IOException {
    int length = line.outputLength();
    line.handedOver();
    write(line.output(), length, line.addressee());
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
