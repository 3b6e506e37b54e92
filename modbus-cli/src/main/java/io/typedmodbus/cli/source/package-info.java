/** The description of a class, and its source. */
@NullMarked
package io.typedmodbus.cli.source;

import org.jspecify.annotations.NullMarked;
