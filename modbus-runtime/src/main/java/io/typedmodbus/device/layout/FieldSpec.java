package io.typedmodbus.device.layout;

import io.typedmodbus.annotation.Access;
import io.typedmodbus.annotation.WriteFunction;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.value.Codec;

/** Where a field lies within its block, and how it may be used. */
public record FieldSpec(
    String name,
    Table table,
    int address,
    Codec<?> codec,
    String unit,
    String scaleFactor,
    Access access,
    WriteFunction writeFunction,
    boolean alias) {}
