/** Reads the kinds of cell that register tables have. */
@NullMarked
package io.typedmodbus.cli.cell;

import org.jspecify.annotations.NullMarked;
