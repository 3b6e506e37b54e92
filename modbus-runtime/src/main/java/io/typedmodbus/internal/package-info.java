/** Helpers for the other packages. Not exported. */
@NullMarked
package io.typedmodbus.internal;

import org.jspecify.annotations.NullMarked;
