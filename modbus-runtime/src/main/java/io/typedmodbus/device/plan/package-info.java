/** Which requests a master's reads and writes take. It sends nothing. */
@NullMarked
package io.typedmodbus.device.plan;

import org.jspecify.annotations.NullMarked;
