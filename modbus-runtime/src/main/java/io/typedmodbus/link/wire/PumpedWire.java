package io.typedmodbus.link.wire;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.link.Link;
import io.typedmodbus.link.line.Peer;
import io.typedmodbus.schedule.Scheduler;
import io.typedmodbus.schedule.Threads;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** A blocking link, with one thread that reads it and one that writes it. */
final class PumpedWire implements Wire {
  private final Peer peer;
  private final Link link;
  private final ByteQueue received = new ByteQueue();
  private final BlockingQueue<byte[]> frames = new LinkedBlockingQueue<>();
  private final AtomicInteger unwritten = new AtomicInteger();
  private final List<Thread> pumps = new CopyOnWriteArrayList<>();
  private final AtomicBoolean closed = new AtomicBoolean();
  private volatile Runnable listener = () -> {};

  private PumpedWire(String name, Link link) {
    this.peer = Peer.named(name);
    this.link = requireNonNull(link, "the opened link");
  }

  static PumpedWire start(String name, Link link) {
    PumpedWire wire = new PumpedWire(name, link);
    try {
      wire.pumps.add(Threads.start("reader " + name, wire::pumpIn));
      wire.pumps.add(Threads.start("writer " + name, wire::pumpOut));
      return wire;
    } catch (OutOfMemoryError noThread) {
      // A port that stays open could never be opened again.
      wire.close();
      throw noThread;
    }
  }

  private void pumpIn() {
    byte[] chunk = new byte[1024];
    try {
      while (!closed.get()) {
        int count = link.read(chunk, 0, chunk.length);
        if (count < 0) {
          throw new IOException("the link ended");
        }
        if (count > 0) {
          received.put(chunk, 0, count);
          listener.run();
        }
      }
    } catch (IOException | RuntimeException | Error e) {
      fail(e);
    }
  }

  private void pumpOut() {
    try {
      for (byte[] frame = frames.take(); !closed.get(); frame = frames.take()) {
        link.write(frame, 0, frame.length);
        unwritten.decrementAndGet();
        listener.run();
      }
    } catch (IOException | InterruptedException | RuntimeException | Error e) {
      fail(e);
    }
  }

  /**
   * Tells at once, since an unplugged adapter gets its old name back only if its port is closed.
   */
  private void fail(Throwable cause) {
    received.end(new IOException(Wire.reason(cause), cause));
    listener.run();
  }

  @Override
  public void listen(Scheduler scheduler, Runnable newListener) {
    listener = newListener;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    return received.take(buffer, offset, length, 0);
  }

  @Override
  public boolean holdsInput() {
    return received.hasNews();
  }

  @Override
  public void write(byte[] buffer, int length, Peer to) {
    unwritten.incrementAndGet();
    frames.add(Arrays.copyOf(buffer, length));
  }

  @Override
  public boolean flush() {
    return unwritten.get() == 0;
  }

  @Override
  public Peer peer() {
    return peer;
  }

  @Override
  public void discardUnsent() {
    frames.clear();
  }

  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      listener = () -> {};
      received.end(new ClosedChannelException());
      closeLink();
      pumps.stream().filter(pump -> pump != Thread.currentThread()).forEach(Thread::interrupt);
      frames.add(new byte[0]);
      Threads.join(pumps);
    }
  }

  /** Closes on a thread of its own, since a driver may block until stuck bytes have drained. */
  private void closeLink() {
    try {
      Threads.join(List.of(Threads.start("closer " + peer.name(), () -> Wire.discard(link))));
    } catch (OutOfMemoryError noThread) {
      Wire.discard(link);
    }
  }
}
