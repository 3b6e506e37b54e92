package io.typedmodbus.link;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/**
 * An open, two-way stream of bytes that you supply: a Bluetooth socket, say, or another serial
 * library. One thread reads while another writes, and a third may close. The library keeps all
 * deadlines itself, so these methods may block for as long as they like.
 */
public interface Link extends Closeable {
  /** Opens a link: once at the start, and again whenever the last one failed. */
  @FunctionalInterface
  interface Opener {
    /** Returns a newly opened link. */
    Link open() throws IOException;
  }

  /** Waits for bytes and returns their number: 0 to be called again, or -1 if the link ended. */
  int read(byte[] buffer, int offset, int length) throws IOException;

  /** Sends all of the bytes. */
  void write(byte[] buffer, int offset, int length) throws IOException;

  /** Closes the link, which must end a waiting read or write. */
  @Override
  void close() throws IOException;

  /** Returns a link over two streams, and closes both with it. */
  static Link of(InputStream in, OutputStream out) {
    return new Link() {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        return in.read(buffer, offset, length);
      }

      @Override
      public void write(byte[] buffer, int offset, int length) throws IOException {
        out.write(buffer, offset, length);
        out.flush();
      }

      @Override
      public void close() throws IOException {
        try (out) {
          in.close();
        }
      }
    };
  }
}
