/** Function codes, and the bytes, lengths and limits of PDUs. Not exported. */
@NullMarked
package io.typedmodbus.pdu.internal;

import org.jspecify.annotations.NullMarked;
