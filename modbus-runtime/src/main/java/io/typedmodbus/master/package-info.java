/** The side that asks. Start at {@link io.typedmodbus.master.ModbusMaster}. */
@NullMarked
package io.typedmodbus.master;

import org.jspecify.annotations.NullMarked;
