/** The first phase: from the compiler's elements to the model. */
@NullMarked
package io.typedmodbus.processor.read;

import org.jspecify.annotations.NullMarked;
