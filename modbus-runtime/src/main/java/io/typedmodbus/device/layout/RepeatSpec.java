package io.typedmodbus.device.layout;

import java.util.List;
import java.util.function.Function;

/**
 * Where and how often a block repeats, and how its list or array is made and looked into.
 *
 * @param after the block at whose end the offset begins, or an empty string
 * @param stride 0 where it is each repetition's extent, by the counts inside it
 * @param byLength whether the field that counts holds a length
 */
public record RepeatSpec(
    String name,
    Structure structure,
    String after,
    int offset,
    int count,
    int stride,
    String countFrom,
    boolean byLength,
    Function<List<Object>, ?> collect,
    Function<Object, List<?>> view) {}
