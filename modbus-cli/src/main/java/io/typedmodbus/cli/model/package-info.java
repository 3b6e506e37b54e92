/** Loads or compiles a model, and makes its proxy and map. */
@NullMarked
package io.typedmodbus.cli.model;

import org.jspecify.annotations.NullMarked;
