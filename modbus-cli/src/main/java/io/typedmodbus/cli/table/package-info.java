/** Turns rows of cells into the fields of a device. */
@NullMarked
package io.typedmodbus.cli.table;

import org.jspecify.annotations.NullMarked;
