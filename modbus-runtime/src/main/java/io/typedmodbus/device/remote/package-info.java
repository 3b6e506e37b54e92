/** Carries out a proxy's reads and writes. */
@NullMarked
package io.typedmodbus.device.remote;

import org.jspecify.annotations.NullMarked;
