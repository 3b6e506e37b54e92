/** Prints values, in which text from a device stays text. */
@NullMarked
package io.typedmodbus.cli.show;

import org.jspecify.annotations.NullMarked;
