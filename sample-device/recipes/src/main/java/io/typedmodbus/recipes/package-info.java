/** The manual's recipes, which are for copying and are no API. */
@NullMarked
package io.typedmodbus.recipes;

import org.jspecify.annotations.NullMarked;
