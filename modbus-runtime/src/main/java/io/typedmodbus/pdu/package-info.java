/** Function codes, their limits, and their requests and responses as bytes. No I/O. */
@NullMarked
package io.typedmodbus.pdu;

import org.jspecify.annotations.NullMarked;
