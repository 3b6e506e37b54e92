/** Conversions between registers and Java values. No I/O. */
@NullMarked
package io.typedmodbus.value;

import org.jspecify.annotations.NullMarked;
