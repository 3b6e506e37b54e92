package io.typedmodbus.link;

import io.typedmodbus.link.wire.ByteQueue;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedChannelException;
import org.jspecify.annotations.Nullable;

/**
 * A cable in memory between one master and one slave, for unit tests without ports. As on a serial
 * line, bytes sent while the other end is closed are lost. Thread-safe.
 */
public final class InMemoryLink {
  private final @Nullable End[] ends = new End[2];

  /** Creates a cable with both ends free. */
  public InMemoryLink() {}

  /** Opens the master's end, which must be free. */
  public Link openMasterEnd() throws IOException {
    return open(0, "master");
  }

  /** Opens the slave's end, which must be free. */
  public Link openSlaveEnd() throws IOException {
    return open(1, "slave");
  }

  private synchronized Link open(int side, String role) throws IOException {
    if (ends[side] != null) {
      throw new IOException("it already has a " + role + "; close that, or make another link");
    }
    End end = new End(side);
    ends[side] = end;
    return end;
  }

  private synchronized @Nullable End end(int side) {
    return ends[side];
  }

  private synchronized void free(End end) {
    if (end.equals(ends[end.side])) {
      ends[end.side] = null;
    }
  }

  private final class End implements Link {
    private final int side;
    private final ByteQueue received = new ByteQueue();

    End(int side) {
      this.side = side;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int count = received.take(buffer, offset, length, Long.MAX_VALUE);
      if (Thread.currentThread().isInterrupted() && count == 0) {
        throw new InterruptedIOException();
      }
      return count;
    }

    @Override
    public void write(byte[] buffer, int offset, int length) throws IOException {
      if (!equals(end(side))) {
        throw new ClosedChannelException();
      }
      End other = end(1 - side);
      if (other != null) {
        other.received.put(buffer, offset, length);
      }
    }

    @Override
    public void close() {
      free(this);
      received.end(new ClosedChannelException());
    }
  }
}
