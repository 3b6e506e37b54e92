/** Models of real devices, written from their manuals' register tables. */
@NullMarked
package io.typedmodbus.sample;

import org.jspecify.annotations.NullMarked;
