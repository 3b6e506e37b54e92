package io.typedmodbus.device.layout;

import java.util.function.ToIntFunction;

/**
 * What decides where a device's members lie.
 *
 * @param counts the repetitions that a block has, if other addresses follow from that
 */
record Placement(Cells cells, ToIntFunction<RepeatSpec> counts) {}
