/** What slaves need of parsers. Not exported. */
@NullMarked
package io.typedmodbus.frame.internal;

import org.jspecify.annotations.NullMarked;
