package io.typedmodbus.slave.driver;

import io.typedmodbus.link.wire.Tls;
import org.jspecify.annotations.Nullable;

/** A builder's checked choices about which TCP connections are served. Times are nanoseconds. */
public record Admission(
    int maxConnections, long evictAfter, @Nullable Tls tls, long handshakeTimeout) {}
