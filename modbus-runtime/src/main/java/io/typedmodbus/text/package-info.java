/** What users type: names, numbers, flags and durations. */
@NullMarked
package io.typedmodbus.text;

import org.jspecify.annotations.NullMarked;
