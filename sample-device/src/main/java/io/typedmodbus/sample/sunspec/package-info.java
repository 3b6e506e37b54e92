/**
 * A SunSpec inverter. Each model's addresses count from its id, and {@link
 * io.typedmodbus.sample.sunspec.SunSpecChain} finds where that is.
 */
@NullMarked
package io.typedmodbus.sample.sunspec;

import org.jspecify.annotations.NullMarked;
