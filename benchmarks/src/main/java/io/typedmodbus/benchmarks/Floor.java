package io.typedmodbus.benchmarks;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/** Fixed bytes on blocking sockets: the neutral counterpart, and the floor of the cost. */
final class Floor {
  static final byte[] REQUEST = HexFormat.of().parseHex("00010000000601030000000A");
  static final byte[] REPLY = Arrays.copyOf(HexFormat.of().parseHex("000100000017010314"), 29);
  static final int DEADLINE_MILLIS = 3000;
  private static final int MOST_FRAMES = 64;

  private Floor() {}

  static int serve(boolean deadlines) throws IOException {
    ServerSocket server = new ServerSocket(0, 128, InetAddress.getLoopbackAddress());
    detach(
        () -> {
          while (true) {
            Socket socket = server.accept();
            socket.setSoTimeout(deadlines ? DEADLINE_MILLIS : 0);
            detach(() -> answer(socket));
          }
        });
    return server.getLocalPort();
  }

  static <T> Future<T> start(Callable<T> task) {
    FutureTask<T> future = new FutureTask<>(task);
    new Thread(future).start();
    return future;
  }

  /** Runs a task that ends when its connection does. */
  static void detach(Callable<?> task) {
    new Thread(new FutureTask<>(task)).start();
  }

  private static boolean answer(Socket socket) throws IOException {
    try (socket) {
      socket.setTcpNoDelay(true);
      byte[] requests = new byte[MOST_FRAMES * REQUEST.length];
      byte[] replies = repeated(REPLY);
      InputStream in = socket.getInputStream();
      OutputStream out = socket.getOutputStream();
      while (true) {
        int frames = readFrames(in, requests, REQUEST.length);
        for (int i = 0; i < frames; i++) {
          System.arraycopy(requests, i * REQUEST.length, replies, i * REPLY.length, 2);
        }
        out.write(replies, 0, frames * REPLY.length);
      }
    }
  }

  /** Keeps requests in flight until the time, and returns how many were answered. */
  static long ask(Socket socket, int inFlight, long until) throws IOException {
    byte[] requests = repeated(REQUEST);
    byte[] replies = new byte[MOST_FRAMES * REPLY.length];
    InputStream in = socket.getInputStream();
    OutputStream out = socket.getOutputStream();
    long answered = 0;
    out.write(requests, 0, inFlight * REQUEST.length);
    for (int open = inFlight; open > 0; ) {
      int frames = readFrames(in, replies, REPLY.length);
      if (replies[7] != REPLY[7] || replies[8] != REPLY[8]) {
        throw new IOException("the reply is wrong");
      }
      answered += frames;
      if (System.nanoTime() - until < 0) {
        out.write(requests, 0, frames * REQUEST.length);
      } else {
        open -= frames;
      }
    }
    return answered;
  }

  private static int readFrames(InputStream in, byte[] buffer, int frameLength) throws IOException {
    int length = 0;
    do {
      int count = in.read(buffer, length, buffer.length - length);
      if (count < 0) {
        throw new EOFException();
      }
      length += count;
    } while (length % frameLength != 0);
    return length / frameLength;
  }

  private static byte[] repeated(byte[] frame) {
    return HexFormat.of().parseHex(HexFormat.of().formatHex(frame).repeat(MOST_FRAMES));
  }

  static Socket connect(int port) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setTcpNoDelay(true);
    return socket;
  }
}
