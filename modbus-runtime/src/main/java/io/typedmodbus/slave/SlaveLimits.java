package io.typedmodbus.slave;

import io.typedmodbus.internal.Backoff;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** A builder's checked choices about links. Times are nanoseconds. */
record SlaveLimits(
    int maxConnections,
    long idleTimeout,
    long evictAfter,
    long frameTimeout,
    long handshakeTimeout,
    long frameSilence,
    boolean echo,
    Backoff backoff,
    @Nullable SSLContext tls,
    boolean requireClientCertificate) {}
