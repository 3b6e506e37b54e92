package io.typedmodbus.faults;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.Scope;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/**
 * A device, written without the library, that spoils some of its replies. A register holds its own
 * address, and a write carries a serial number; so a reply shows which request it answers.
 */
final class ChaosDevice implements AutoCloseable {
  static final long TIMEOUT_MILLIS = 40;

  final ServerSocket server = Peer.listen();
  final Set<Integer> writes = ConcurrentHashMap.newKeySet();
  final AtomicInteger repeatedWrites = new AtomicInteger();
  final AtomicInteger faults = new AtomicInteger();
  volatile boolean faulty = true;
  private final Framing framing;
  private final Random random;

  ChaosDevice(Framing framing, long seed) throws IOException {
    this.framing = framing;
    this.random = new Random(seed);
  }

  /** Serves one connection after another. */
  Void serve() {
    while (!server.isClosed()) {
      try (Socket socket = server.accept()) {
        socket.setTcpNoDelay(true);
        DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
        boolean connected = true;
        while (connected) {
          connected = send(answer(in), socket.getOutputStream());
        }
      } catch (IOException ignored) {
        // The master replaced its connection.
      }
    }
    return null;
  }

  private byte[] answer(DataInputStream in) throws IOException {
    int id = framing == Framing.TCP ? in.readInt() >>> 16 : 0;
    take(in, framing == Framing.TCP ? 2 : 0);
    in.skipNBytes(framing == Framing.ASCII ? 1 : 0);
    byte[] head = take(in, 6);
    String reply = Hex.of(head);
    if (head[1] == 0x10) {
      if (!writes.add(ByteBuffer.wrap(take(in, 5)).getInt(1))) {
        repeatedWrites.incrementAndGet();
      }
    } else {
      int address = ByteBuffer.wrap(head).getChar(2);
      ByteBuffer data =
          ByteBuffer.allocate(3 + 2 * head[5]).put(head, 0, 2).put((byte) (2 * head[5]));
      IntStream.range(address, address + head[5]).forEach(value -> data.putChar((char) value));
      reply = Hex.of(data.array());
    }
    in.skipNBytes(framing == Framing.TCP ? 0 : framing == Framing.RTU ? 2 : 4);
    return Hex.bytes(Hex.frame(framing, id, reply));
  }

  private byte[] take(DataInputStream in, int count) throws IOException {
    byte[] bytes = new byte[framing == Framing.ASCII ? 2 * count : count];
    in.readFully(bytes);
    return framing == Framing.ASCII
        ? Hex.bytes(new String(bytes, StandardCharsets.US_ASCII))
        : bytes;
  }

  /** Returns false to disconnect. */
  private boolean send(byte[] reply, OutputStream out) throws IOException {
    int fault = random.nextInt(1000);
    if (!faulty || fault >= (framing == Framing.TCP ? 6 : 9)) {
      out.write(reply);
      return true;
    }
    faults.incrementAndGet();
    switch (fault) {
      case 0 -> {
        Scope.injectPause(random.nextInt(2 * (int) TIMEOUT_MILLIS));
        out.write(reply);
      }
      case 1, 2 -> {
        // Dropped, with or without the connection.
        return fault == 1;
      }
      case 3 -> out.write(Hex.bytes(Hex.of(reply).repeat(2)));
      case 4, 5 -> {
        // A duplicate that comes a little later, or a reply in two parts.
        int cut = fault == 4 ? reply.length : random.nextInt(reply.length);
        out.write(reply, 0, cut);
        Scope.injectPause(2);
        out.write(reply, cut % reply.length, reply.length - cut % reply.length);
      }
      case 6 -> {
        reply[random.nextInt(reply.length)] ^= (byte) (1 << random.nextInt(8));
        out.write(reply);
      }
      default -> {
        byte[] noise = new byte[1 + random.nextInt(6)];
        random.nextBytes(noise);
        out.write(
            Hex.bytes(fault == 7 ? Hex.of(noise) + Hex.of(reply) : Hex.of(reply) + Hex.of(noise)));
      }
    }
    return true;
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
