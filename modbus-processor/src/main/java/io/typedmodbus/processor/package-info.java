/** The annotation processor. It has no API: put it on the compiler's processor path. */
@NullMarked
package io.typedmodbus.processor;

import org.jspecify.annotations.NullMarked;
