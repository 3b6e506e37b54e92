/** Turns a SunSpec definition into a class. */
@NullMarked
package io.typedmodbus.cli.sunspec;

import org.jspecify.annotations.NullMarked;
