package io.typedmodbus.slave.driver;

import io.typedmodbus.frame.FrameParser;
import io.typedmodbus.link.wire.Tls;
import io.typedmodbus.slave.core.Session;
import org.jspecify.annotations.Nullable;

/** A builder's checked choices about which TCP connections are served. Times are nanoseconds. */
public record Admission(
    int maxConnections, long evictAfter, @Nullable Tls tls, long handshakeTimeout) {
  // An engine with its keys, and the buffers of a record of the largest size.
  private static final int TLS_BYTES = 32 * 1024;

  /** Returns the memory that one connection counts for. */
  public static int bytesFor(FrameParser parser, boolean secured) {
    return Session.bytesFor(parser) + (secured ? TLS_BYTES : 0);
  }
}
