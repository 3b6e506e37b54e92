/** Turns files, however they were saved, into rows of cells. */
@NullMarked
package io.typedmodbus.cli.sheet;

import org.jspecify.annotations.NullMarked;
