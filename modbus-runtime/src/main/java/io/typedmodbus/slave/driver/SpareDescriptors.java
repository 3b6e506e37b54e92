package io.typedmodbus.slave.driver;

import io.typedmodbus.link.wire.Wire;
import java.io.IOException;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A few descriptors that the TCP slaves of a process hold back together. They are freed when
 * connections have taken all others, so that the process can still log, load classes and open
 * files.
 */
final class SpareDescriptors {
  private static final int COUNT = 8;
  private static final List<SocketChannel> HELD = new ArrayList<>();
  private static final Set<Object> SLAVES = new HashSet<>();

  private SpareDescriptors() {}

  /** Takes the descriptors for a slave that accepts connections, or as many as there are. */
  static synchronized void take(Object slave) {
    try {
      if (SLAVES.add(slave)) {
        // The JDK opens descriptors when it first closes a socket. If that fails, it never closes
        // one.
        SocketChannel.open().close();
      }
      while (HELD.size() < COUNT) {
        HELD.add(SocketChannel.open());
      }
    } catch (IOException noneLeft) {
      // The next connection cannot be accepted either, which frees these again.
    }
  }

  static synchronized void free() {
    HELD.forEach(Wire::discard);
    HELD.clear();
  }

  /** Hears that a slave has been closed. */
  static synchronized void leave(Object slave) {
    if (SLAVES.remove(slave) && SLAVES.isEmpty()) {
      free();
    }
  }
}
