/** Points, read plans, and what generated proxies and register maps stand on. */
@NullMarked
package io.typedmodbus.device;

import org.jspecify.annotations.NullMarked;
