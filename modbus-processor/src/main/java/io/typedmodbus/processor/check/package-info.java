/** The second phase: what is wrong with a model, and how that is worded. */
@NullMarked
package io.typedmodbus.processor.check;

import org.jspecify.annotations.NullMarked;
