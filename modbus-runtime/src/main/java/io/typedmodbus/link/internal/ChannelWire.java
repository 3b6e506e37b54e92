package io.typedmodbus.link.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousCloseException;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectableChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import org.jspecify.annotations.Nullable;

/**
 * A wire over a non-blocking channel. A blocking one would have no write deadline, and one caller's
 * interrupt would close it for all.
 */
public abstract class ChannelWire implements Wire {

  private final SelectableChannel channel;
  private ByteBuffer in = ByteBuffer.allocate(0);
  private ByteBuffer out = in;
  private volatile @Nullable SelectionKey key;

  ChannelWire(SelectableChannel channel) {
    this.channel = channel;
  }

  abstract int receive(ByteBuffer target) throws IOException;

  abstract void send(ByteBuffer source) throws IOException;

  @Override
  public final int read(byte[] buffer, int offset, int length, long timeoutNanos)
      throws IOException {
    // Waiting first saves a system call: a reply is hardly ever there already.
    if (timeoutNanos > 0 && !channel.isBlocking()) {
      await(SelectionKey.OP_READ, timeoutNanos);
    }
    in = view(in, buffer, offset, length);
    return receive(in);
  }

  @Override
  public final void write(byte[] buffer, int offset, int length, long deadline) throws IOException {
    out = view(out, buffer, offset, length);
    send(out);
    while (out.hasRemaining()) {
      if (!channel.isBlocking()) {
        await(SelectionKey.OP_WRITE, Wire.timeLeft(deadline, "the peer stopped reading"));
      }
      send(out);
    }
  }

  @SuppressWarnings("ByteBufferBackingArray")
  private static ByteBuffer view(ByteBuffer last, byte[] buffer, int offset, int length) {
    return last.array() == buffer
        ? last.limit(offset + length).position(offset)
        : ByteBuffer.wrap(buffer, offset, length);
  }

  final void await(int operation, long timeoutNanos) throws IOException {
    try {
      SelectionKey current = key;
      if (current == null) {
        current = register();
      }
      current
          .interestOps(operation)
          .selector()
          .select(ready -> {}, (timeoutNanos + 999_999) / 1_000_000);
    } catch (ClosedSelectorException | CancelledKeyException e) {
      throw new AsynchronousCloseException();
    }
  }

  private synchronized SelectionKey register() throws IOException {
    Selector selector = Selector.open();
    try {
      SelectionKey registered = channel.register(selector, 0);
      key = registered;
      return registered;
    } catch (IOException e) {
      selector.close();
      throw e;
    }
  }

  /**
   * Makes reads and writes wait in the kernel, with no deadline, until another thread closes the
   * wire. That saves a system call a request. The channel must be on no other selector.
   */
  public final void setBlocking(boolean blocking) throws IOException {
    rest();
    channel.configureBlocking(blocking);
  }

  /** Frees the two descriptors that waiting takes, until the next wait. */
  public final synchronized void rest() {
    SelectionKey current = key;
    key = null;
    if (current != null) {
      Wire.discard(current.selector());
    }
  }

  @Override
  public final void wakeUp() {
    SelectionKey current = key;
    if (current != null) {
      current.selector().wakeup();
    }
  }

  @Override
  public final synchronized void close() {
    Wire.discard(channel);
    rest();
  }
}
