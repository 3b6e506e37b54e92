/** Joins a master's state machine to a wire, a clock and its callers. Not exported. */
@NullMarked
package io.typedmodbus.master.driver;

import org.jspecify.annotations.NullMarked;
