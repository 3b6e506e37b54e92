/** MBAP, RTU and ASCII frames around PDUs. No I/O, so it also serves your own transport. */
@NullMarked
package io.typedmodbus.frame;

import org.jspecify.annotations.NullMarked;
