/** What polls need of devices. Not exported. */
@NullMarked
package io.typedmodbus.device.internal;

import org.jspecify.annotations.NullMarked;
