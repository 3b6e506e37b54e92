package io.typedmodbus.link.wire;

import io.typedmodbus.link.line.Peer;
import io.typedmodbus.schedule.Log;
import io.typedmodbus.schedule.Scheduler;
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
 * A wire over a non-blocking channel. A blocking one would have no deadlines, and one caller's
 * interrupt would close it for all.
 */
abstract class ChannelWire implements Wire {
  private static final ByteBuffer NOTHING = ByteBuffer.allocate(0);

  private final SelectableChannel channel;
  private ByteBuffer in = NOTHING;
  private ByteBuffer out = NOTHING;
  private ByteBuffer backlog = NOTHING;
  private boolean watchingInput;
  private volatile boolean backedUp;
  private volatile @Nullable SelectionKey loopKey;
  private volatile @Nullable SelectionKey ownKey;

  ChannelWire(SelectableChannel channel) {
    this.channel = channel;
  }

  abstract int receive(ByteBuffer target) throws IOException;

  abstract void send(ByteBuffer source, Peer to) throws IOException;

  void beforeClosing() {}

  @Override
  public final void listen(Scheduler scheduler, Runnable listener) throws IOException {

    loopKey = scheduler.register(channel, listener);
  }

  @Override
  public final void watch(boolean input) {
    watchingInput = input;
    watchFor((input ? SelectionKey.OP_READ : 0) | (backedUp ? SelectionKey.OP_WRITE : 0));
  }

  final void watchFor(int wanted) {
    SelectionKey key = loopKey;
    try {
      if (key != null && key.interestOps() != wanted) {
        key.interestOps(wanted).selector().wakeup();
      }
    } catch (CancelledKeyException closed) {
      Log.debug("Not watching " + peer().name() + ", which is closed");
    }
  }

  @Override
  public final int read(byte[] buffer, int offset, int length) throws IOException {
    in = view(in, buffer, offset, length);
    return receive(in);
  }

  @Override
  public final void write(byte[] buffer, int length, Peer to) throws IOException {
    out = view(out, buffer, 0, length);
    if (!backedUp) {
      send(out, to);
    }
    if (out.hasRemaining()) {
      backlog =
          ByteBuffer.allocate(backlog.remaining() + out.remaining()).put(backlog).put(out).flip();
      backedUp = true;
      watch(watchingInput);
    }
  }

  @Override
  public final boolean flush() throws IOException {
    if (backedUp) {
      send(backlog, peer());
      backedUp = backlog.hasRemaining();
      backlog = backedUp ? backlog : NOTHING;
      watch(watchingInput);
    }
    return !backedUp;
  }

  @SuppressWarnings("ByteBufferBackingArray")
  private static ByteBuffer view(ByteBuffer last, byte[] buffer, int offset, int length) {
    return last.array() == buffer
        ? last.limit(offset + length).position(offset)
        : ByteBuffer.wrap(buffer, offset, length);
  }

  @Override
  public final boolean canAwait() {
    try {
      ownKey();
      return true;
    } catch (IOException noDescriptor) {
      return false;
    }
  }

  @Override
  public final void await(long timeoutNanos) throws IOException {

    try {
      ownKey()
          .interestOps(SelectionKey.OP_READ | (backedUp ? SelectionKey.OP_WRITE : 0))
          .selector()
          .select(ready -> {}, Math.max(1, (timeoutNanos + 999_999) / 1_000_000));
    } catch (ClosedSelectorException | CancelledKeyException e) {
      throw new AsynchronousCloseException();
    }
  }

  private SelectionKey ownKey() throws IOException {
    SelectionKey key = ownKey;
    return key == null ? openOwnSelector() : key;
  }

  private synchronized SelectionKey openOwnSelector() throws IOException {
    Selector selector = Selector.open();
    try {
      SelectionKey registered = channel.register(selector, 0);
      ownKey = registered;
      return registered;
    } catch (IOException e) {
      selector.close();
      throw e;
    }
  }

  private synchronized void closeOwnSelector() {
    SelectionKey key = ownKey;
    ownKey = null;
    if (key != null) {
      Wire.discard(key.selector());
    }
  }

  @Override
  public final void wakeUp() {
    SelectionKey key = ownKey;
    if (key != null) {
      key.selector().wakeup();
    }
  }

  @Override
  public final synchronized void close() {
    beforeClosing();
    Wire.discard(channel);
    closeOwnSelector();
    SelectionKey key = loopKey;
    if (key != null) {
      // A registered channel keeps its descriptor until the selector next runs.
      key.selector().wakeup();
    }
  }
}
