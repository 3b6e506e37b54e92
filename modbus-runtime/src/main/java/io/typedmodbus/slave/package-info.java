/** The side that answers. Start at {@link io.typedmodbus.slave.ModbusSlave}. */
@NullMarked
package io.typedmodbus.slave;

import org.jspecify.annotations.NullMarked;
