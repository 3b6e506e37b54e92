/** A device as plain records, which the other phases share. */
@NullMarked
package io.typedmodbus.processor.model;

import org.jspecify.annotations.NullMarked;
