package io.typedmodbus.device.layout;

import java.util.List;
import java.util.function.Function;

/** Where and how often a block repeats, and how its list or array is made and looked into. */
public record RepeatSpec(
    String name,
    Structure structure,
    int offset,
    int count,
    int stride,
    String countFrom,
    Function<List<Object>, ?> collect,
    Function<Object, List<?>> view) {}
