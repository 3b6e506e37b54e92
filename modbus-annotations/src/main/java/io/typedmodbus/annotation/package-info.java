/**
 * Describes a device as a plain class. Start at {@link io.typedmodbus.annotation.HoldingRegister}.
 */
@NullMarked
package io.typedmodbus.annotation;

import org.jspecify.annotations.NullMarked;
