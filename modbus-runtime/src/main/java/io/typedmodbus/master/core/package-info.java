/** All that a master decides, with no thread, I/O or clock. Not exported. */
@NullMarked
package io.typedmodbus.master.core;

import org.jspecify.annotations.NullMarked;
