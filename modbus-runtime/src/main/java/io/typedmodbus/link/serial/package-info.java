/** Serial ports, through jSerialComm. Not exported. */
@NullMarked
package io.typedmodbus.link.serial;

import org.jspecify.annotations.NullMarked;
