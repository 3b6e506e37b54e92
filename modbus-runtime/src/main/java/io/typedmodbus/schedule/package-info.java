/** The clock, and the threads that run timers, I/O and users' code. Not exported. */
@NullMarked
package io.typedmodbus.schedule;

import org.jspecify.annotations.NullMarked;
