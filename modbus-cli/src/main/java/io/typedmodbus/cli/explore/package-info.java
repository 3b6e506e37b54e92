/** Finds out what is on a link: units, ranges, and the meaning of registers. */
@NullMarked
package io.typedmodbus.cli.explore;

import org.jspecify.annotations.NullMarked;
