package io.typedmodbus.slave.core;

import io.typedmodbus.link.line.LineSettings;

/**
 * A builder's checked choices about each connection or line. Times are nanoseconds.
 *
 * @param idleTimeout 0 where there is none
 */
public record SessionSettings(LineSettings line, long idleTimeout, long frameTimeout) {}
