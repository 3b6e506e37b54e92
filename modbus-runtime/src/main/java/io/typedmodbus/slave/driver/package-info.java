/** Joins a slave's state machines to wires, a clock and the handlers' threads. Not exported. */
@NullMarked
package io.typedmodbus.slave.driver;

import org.jspecify.annotations.NullMarked;
