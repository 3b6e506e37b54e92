/** Scheduled reads. Start at {@link io.typedmodbus.poll.Poller}. */
@NullMarked
package io.typedmodbus.poll;

import org.jspecify.annotations.NullMarked;
