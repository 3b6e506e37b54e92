/** A device's tree of blocks and fields, with every address worked out. */
@NullMarked
package io.typedmodbus.device.layout;

import org.jspecify.annotations.NullMarked;
