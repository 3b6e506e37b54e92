/** What the runtime needs of codecs beyond their API. */
@NullMarked
package io.typedmodbus.value.internal;

import org.jspecify.annotations.NullMarked;
