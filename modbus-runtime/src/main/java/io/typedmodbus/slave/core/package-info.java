/** When a slave carries out, answers or drops a request; no thread, I/O or clock. Not exported. */
@NullMarked
package io.typedmodbus.slave.core;

import org.jspecify.annotations.NullMarked;
