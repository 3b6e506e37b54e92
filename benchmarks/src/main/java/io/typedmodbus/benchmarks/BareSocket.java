package io.typedmodbus.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.HexFormat;

/** A master's floor: fixed bytes on a blocking socket that has a read deadline. */
final class BareSocket implements AutoCloseable {
  static final int REQUEST_BYTES = 12;
  private static final int HEADER_BYTES = 9;

  private final Socket socket;
  private final InputStream in;
  private final OutputStream out;
  private final byte[] request = HexFormat.of().parseHex("000100000006010300000000");
  private final byte[] reply;

  BareSocket(int port, int registers) throws IOException {
    socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setTcpNoDelay(true);
    socket.setSoTimeout(10_000);
    in = socket.getInputStream();
    out = socket.getOutputStream();
    request[REQUEST_BYTES - 1] = (byte) registers;
    reply = new byte[HEADER_BYTES + 2 * registers];
  }

  BareSocket send() throws IOException {
    out.write(request);
    return this;
  }

  BareSocket receive() throws IOException {
    if (in.readNBytes(reply, 0, reply.length) < reply.length || reply[7] != request[7]) {
      throw new IOException("the reply is wrong");
    }
    return this;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
