/** The command-line demo. */
@NullMarked
package io.typedmodbus.sample.demo;

import org.jspecify.annotations.NullMarked;
