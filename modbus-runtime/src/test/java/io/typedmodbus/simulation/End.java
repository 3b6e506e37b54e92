package io.typedmodbus.simulation;

import io.typedmodbus.link.line.Medium;
import io.typedmodbus.link.line.Peer;
import io.typedmodbus.link.wire.Wire;
import io.typedmodbus.schedule.Scheduler;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;

/**
 * The library's end of a simulated link. It tells of input as a socket or as a serial port does.
 */
final class End implements Wire {
  private static final HexFormat HEX = HexFormat.ofDelimiter(" ");

  Consumer<byte[]> onWrite = bytes -> {};

  /** Hears bytes as the library hands them over, even if they then get stuck. */
  Consumer<byte[]> onHandOver = bytes -> {};

  Runnable onClose = () -> {};

  /** Hears that it is closed with input that the library has not made use of. */
  Runnable onUnread = () -> {};

  int requests;
  boolean discarded;

  /** The sizes of its first ten writes. */
  final List<Integer> writeSizes = new ArrayList<>(0);

  /** Whether the peer has vanished without a word, so that nothing passes either way. */
  boolean halfOpen;

  private final World world;
  private final Host host;
  private final Medium medium;
  private final Peer peer;
  private final Deque<byte[]> input = new ArrayDeque<>();
  private final Deque<byte[]> stuck = new ArrayDeque<>();
  private Runnable listener = () -> {};
  private boolean watched;
  private boolean telling;
  private boolean blocked;
  private IOException ending;
  private boolean closed;
  private long lastInputAt;

  End(World world, Medium medium, String name) {
    this(world, world.host, medium, name);
  }

  End(World world, Host host, Medium medium, String name) {
    this.world = world;
    this.host = host;
    this.medium = medium;
    this.peer = Peer.named(name);
  }

  void arrive(byte[] bytes) {
    if (!closed && !halfOpen && ending == null && bytes.length > 0) {
      world.trace(() -> peer.name() + " <- " + HEX.formatHex(bytes));
      input.add(bytes);
      lastInputAt = world.now();
      tell();
    }
  }

  void end(IOException cause) {
    world.trace(() -> peer.name() + " ends: " + cause.getMessage());
    ending = ending == null ? cause : ending;
    tell();
  }

  /** Has the wire take no bytes for a while. */
  void block(long nanos) {
    blocked = true;
    world.after(
        nanos,
        () -> {
          blocked = false;
          while (!closed && !stuck.isEmpty()) {
            pass(stuck.remove());
          }
          host.after(0, listener);
        });
  }

  int unread() {
    return input.stream().mapToInt(chunk -> chunk.length).sum();
  }

  boolean isOpen() {
    return !closed && ending == null;
  }

  private boolean hasNews() {
    return !closed && !isReaderPaused() && (!input.isEmpty() || ending != null);
  }

  private boolean isReaderPaused() {
    return isPumped() && world.now() < host.readersResumeAt();
  }

  private void pass(byte[] bytes) {
    if (!halfOpen) {
      onWrite.accept(bytes);
    }
  }

  private boolean isPumped() {
    return medium == Medium.SERIAL || medium == Medium.STREAM;
  }

  private void tell() {
    if (!telling && (isPumped() || (hasNews() && watched))) {
      telling = true;
      host.after(
          isReaderPaused() ? host.readersResumeAt() - world.now() : 20_000,
          () -> {
            telling = false;
            if (hasNews() && (watched || isPumped())) {
              listener.run();
            }
            // A selector tells again for as long as something is left.
            if (!isPumped() || isReaderPaused()) {
              tell();
            }
          });
    }
  }

  @Override
  public void listen(Scheduler scheduler, Runnable newListener) {
    listener = newListener;
  }

  @Override
  public void watch(boolean wanted) {
    watched = wanted;
    if (!isPumped()) {
      tell();
    }
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    if (isReaderPaused()) {
      return 0;
    }
    if (input.isEmpty() && ending != null) {
      throw ending;
    }
    int count = 0;
    while (!input.isEmpty() && count < length && !(count > 0 && medium == Medium.DATAGRAM)) {
      byte[] chunk = input.remove();
      int part = Math.min(chunk.length, length - count);
      System.arraycopy(chunk, 0, buffer, offset + count, part);
      count += part;
      if (part < chunk.length) {
        input.addFirst(Arrays.copyOfRange(chunk, part, chunk.length));
      }
    }
    return count;
  }

  @Override
  public boolean holdsInput() {
    return isPumped() && hasNews();
  }

  @Override
  public void write(byte[] buffer, int length, Peer to) {
    byte[] bytes = Arrays.copyOf(buffer, length);
    world.trace(() -> peer.name() + " -> " + HEX.formatHex(bytes) + (blocked ? " (stuck)" : ""));
    if (writeSizes.size() < 10) {
      writeSizes.add(length);
    }
    onHandOver.accept(bytes);
    if (blocked) {
      stuck.add(bytes);
    } else {
      pass(bytes);
    }
  }

  @Override
  public boolean flush() {
    return stuck.isEmpty();
  }

  @Override
  public Peer peer() {
    return peer;
  }

  @Override
  public void discardUnsent() {
    discarded = true;
    stuck.clear();
  }

  @Override
  public void close() {
    if (!closed) {
      world.trace(() -> peer.name() + " is closed");
      closed = true;
      if (world.now() - lastInputAt < 100 * World.MS || !input.isEmpty()) {
        onUnread.run();
      }
      onClose.run();
    }
  }
}
