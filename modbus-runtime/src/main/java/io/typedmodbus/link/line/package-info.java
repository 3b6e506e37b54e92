/** One end of a link as masters and slaves see it, with no thread, I/O or clock. Not exported. */
@NullMarked
package io.typedmodbus.link.line;

import org.jspecify.annotations.NullMarked;
