package io.typedmodbus.slave.driver;

import io.typedmodbus.link.wire.Wire;
import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;

/**
 * A few descriptors that a slave holds back. It frees them when connections have taken all others,
 * so that the process can still log, load classes and open files.
 */
final class SpareDescriptors implements AutoCloseable {
  private static final int COUNT = 8;

  private final List<SocketChannel> held = new ArrayList<>();

  SpareDescriptors() throws IOException {
    // The JDK opens descriptors when it first closes a socket. If that fails, it never closes one.
    SocketChannel.open().close();
  }

  /** Takes the descriptors, or as many as there are. */
  void take() {
    try {
      while (held.size() < COUNT) {
        held.add(SocketChannel.open());
      }
    } catch (IOException noneLeft) {
      // The next connection cannot be accepted either, which frees these again.
    }
  }

  @Override
  public void close() {
    held.forEach(Wire::discard);
    held.clear();
  }
}
