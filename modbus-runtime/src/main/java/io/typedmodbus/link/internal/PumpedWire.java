package io.typedmodbus.link.internal;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.internal.Log;
import io.typedmodbus.internal.Threads;
import io.typedmodbus.link.Link;
import java.io.EOFException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketTimeoutException;
import java.nio.channels.ClosedChannelException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/** Gives a blocking link deadlines, with one thread that reads it and one that writes it. */
final class PumpedWire implements Wire {
  private final String name;
  private final Link link;
  private final long characterNanos;
  private final long gapNanos;
  private final ByteQueue received = new ByteQueue();
  private final BlockingQueue<Runnable> writes = new LinkedBlockingQueue<>();
  private final List<Thread> pumps = new CopyOnWriteArrayList<>();
  private final AtomicBoolean closed = new AtomicBoolean();
  private final CompletableFuture<IOException> ended = new CompletableFuture<>();
  private volatile long busyUntil = System.nanoTime();
  private volatile CompletableFuture<Boolean> written = new CompletableFuture<>();

  private PumpedWire(String name, Link link, long characterNanos, long gapNanos) {
    this.name = name;
    this.link = requireNonNull(link, "the opened link");
    this.characterNanos = characterNanos;
    this.gapNanos = gapNanos;
  }

  static PumpedWire start(String name, Link link, long characterNanos, long gapNanos) {
    PumpedWire wire = new PumpedWire(name, link, characterNanos, gapNanos);
    wire.pumps.add(Threads.start("reader " + name, true, wire::pumpIn));
    wire.pumps.add(Threads.start("writer " + name, true, wire::pumpOut));
    return wire;
  }

  private void pumpIn() {
    byte[] chunk = new byte[1024];
    try {
      while (!closed.get()) {
        int count = link.read(chunk, 0, chunk.length);
        if (count < 0) {
          throw new EOFException("the link ended");
        }
        if (count > 0) {
          busyUntil = System.nanoTime();
          received.put(chunk, 0, count);
        }
      }
    } catch (IOException | RuntimeException e) {
      IOException cause = new IOException(Wire.reason(e), e);
      received.end(cause);
      ended.complete(cause);
    }
  }

  private void pumpOut() {
    try {
      while (!closed.get()) {
        writes.take().run();
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public int read(byte[] buffer, int offset, int length, long timeoutNanos) throws IOException {
    return received.take(buffer, offset, length, timeoutNanos);
  }

  @Override
  public void write(byte[] buffer, int offset, int length, long deadline) throws IOException {
    for (long wait = gapLeft(); wait > 0 && !closed.get(); wait = gapLeft()) {
      long left = Wire.timeLeft(deadline, "the line never fell silent");
      LockSupport.parkNanos(Math.min(Math.min(wait, left), TimeUnit.MILLISECONDS.toNanos(20)));
    }
    byte[] frame = Arrays.copyOfRange(buffer, offset, offset + length);
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    written = done;
    if (closed.get()) {
      throw new ClosedChannelException();
    }
    // An adapter may still be sending when write returns. A reply proves that it has finished.
    busyUntil = System.nanoTime() + length * characterNanos;
    writes.add(() -> transmit(frame, done));
    try {
      done.get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
    } catch (ExecutionException e) {
      throw new IOException(Wire.reason(requireNonNull(e.getCause())), e.getCause());
    } catch (TimeoutException e) {
      throw new SocketTimeoutException("the link stopped taking bytes");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the thread was interrupted");
    }
  }

  private long gapLeft() {
    return busyUntil + gapNanos - System.nanoTime();
  }

  private void transmit(byte[] frame, CompletableFuture<Boolean> done) {
    try {
      link.write(frame, 0, frame.length);
      done.complete(true);
    } catch (IOException | RuntimeException e) {
      done.completeExceptionally(e);
    }
  }

  @Override
  public void wakeUp() {
    received.wakeUp();
  }

  /** An unplugged adapter comes back under its old name only if its port has been closed. */
  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Log.notify lets nothing be thrown
  public void whenEnded(Consumer<IOException> listener) {
    ended.thenAccept(cause -> Log.notify("A link's listener", listener, cause));
  }

  @Override
  public String peer() {
    return name;
  }

  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      received.end(new ClosedChannelException());
      written.completeExceptionally(new ClosedChannelException());
      // On its own thread, since a driver may block in close until stuck bytes have drained.
      Threads.join(Threads.start("closer " + name, true, () -> Wire.discard(link)));
      pumps.forEach(Thread::interrupt);
      pumps.forEach(Threads::join);
    }
  }
}
