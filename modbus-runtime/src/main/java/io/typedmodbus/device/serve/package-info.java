/** Answers a master's requests from a served object. */
@NullMarked
package io.typedmodbus.device.serve;

import org.jspecify.annotations.NullMarked;
