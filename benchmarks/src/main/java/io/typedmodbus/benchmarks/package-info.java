/** Benchmarks. Start at {@link io.typedmodbus.benchmarks.Benchmarks}. */
@NullMarked
package io.typedmodbus.benchmarks;

import org.jspecify.annotations.NullMarked;
