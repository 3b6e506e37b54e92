/** Pairs the requests and replies that others exchange. */
@NullMarked
package io.typedmodbus.cli.sniff;

import org.jspecify.annotations.NullMarked;
