/** Finds the models of a SunSpec device. */
@NullMarked
package io.typedmodbus.sunspec;

import org.jspecify.annotations.NullMarked;
