/** What masters and slaves share: failures, exception codes, counters and traced frames. */
@NullMarked
package io.typedmodbus;

import org.jspecify.annotations.NullMarked;
