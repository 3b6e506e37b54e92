/** The {@code modbus} command: its options, and what each subcommand does with them. */
@NullMarked
package io.typedmodbus.cli;

import org.jspecify.annotations.NullMarked;
