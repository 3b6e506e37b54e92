/** File transfer over vendor function 0x50, wire-compatible with Agile Modbus. */
@NullMarked
package io.typedmodbus.sample.transfer;

import org.jspecify.annotations.NullMarked;
