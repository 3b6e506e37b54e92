/** Sockets, TLS and blocking links behind one interface that never blocks. Not exported. */
@NullMarked
package io.typedmodbus.link.wire;

import org.jspecify.annotations.NullMarked;
