/** Links that are written as one value of a configuration. */
@NullMarked
package io.typedmodbus.link.locator;

import org.jspecify.annotations.NullMarked;
