/** The third phase: from a sound model to source and tables. */
@NullMarked
package io.typedmodbus.processor.write;

import org.jspecify.annotations.NullMarked;
