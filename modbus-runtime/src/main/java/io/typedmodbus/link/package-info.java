/** What carries bytes: serial settings, in-memory links, and links that you supply. */
@NullMarked
package io.typedmodbus.link;

import org.jspecify.annotations.NullMarked;
