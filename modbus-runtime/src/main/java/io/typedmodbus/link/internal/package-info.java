/** Sockets, TLS and serial ports behind one interface with deadlines. Not exported. */
@NullMarked
package io.typedmodbus.link.internal;

import org.jspecify.annotations.NullMarked;
