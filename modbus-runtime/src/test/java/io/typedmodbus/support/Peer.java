package io.typedmodbus.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** The other side of a link, played by a test in literal bytes. */
public final class Peer implements AutoCloseable {
  private static final int END = -1;

  private final InputStream in;
  private final OutputStream out;
  private final BlockingQueue<Integer> received = new LinkedBlockingQueue<>();

  Peer(InputStream in, OutputStream out) {
    this.in = in;
    this.out = out;
    Thread reader = new Thread(this::pump, "test peer");
    reader.setDaemon(true);
    reader.start();
  }

  public static Peer of(Socket socket) throws IOException {
    socket.setTcpNoDelay(true);
    return new Peer(socket.getInputStream(), socket.getOutputStream());
  }

  public static Peer connectTo(int port) throws IOException {
    return of(new Socket(InetAddress.getLoopbackAddress(), port));
  }

  public static ServerSocket listen() throws IOException {
    ServerSocket server = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    server.setSoTimeout((int) Scope.PATIENT.toMillis());
    return server;
  }

  private void pump() {
    byte[] chunk = new byte[512];
    try {
      for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
        IntStream.range(0, count).forEach(i -> received.add(chunk[i] & 0xFF));
      }
      received.add(END);
    } catch (IOException closed) {
      received.add(END);
    }
  }

  public Peer send(String hex) throws IOException {
    out.write(Hex.bytes(hex));
    return this;
  }

  public String take(int count) throws InterruptedException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    while (bytes.size() < count) {
      Integer next = received.poll(Scope.PATIENT.toSeconds(), TimeUnit.SECONDS);
      if (next == null || next == END) {
        throw new AssertionError(
            "only " + Hex.of(bytes.toByteArray()) + " came of " + count + " bytes");
      }
      bytes.write(next);
    }
    return Hex.of(bytes.toByteArray());
  }

  /** Asserts that exactly these bytes come next. */
  public Peer expect(String hex) throws InterruptedException {
    assertThat(take(Hex.bytes(hex).length)).isEqualTo(Hex.plain(hex));
    return this;
  }

  /** Asserts that the other side closes with nothing more sent. */
  public void expectEnd() throws InterruptedException {
    assertThat(received.poll(Scope.PATIENT.toSeconds(), TimeUnit.SECONDS)).isEqualTo(END);
  }

  @Override
  public void close() throws IOException {
    try (in) {
      out.close();
    }
  }
}
