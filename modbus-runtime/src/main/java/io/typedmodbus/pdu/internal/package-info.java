/** Function codes and PDU lengths. Not exported. */
@NullMarked
package io.typedmodbus.pdu.internal;

import org.jspecify.annotations.NullMarked;
