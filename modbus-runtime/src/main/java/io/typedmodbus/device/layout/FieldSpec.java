package io.typedmodbus.device.layout;

import io.typedmodbus.annotation.Access;
import io.typedmodbus.annotation.WriteFunction;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.value.Codec;
import java.util.List;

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
    boolean alias,
    boolean optional,
    List<Integer> nextAddresses,
    Class<?> javaType,
    String description) {

  /** Returns one register of a number whose registers lie apart. */
  FieldSpec word(int index) {
    return new FieldSpec(
        name,
        table,
        index == 0 ? address : nextAddresses.get(index - 1),
        codec.word(index),
        unit,
        scaleFactor,
        access,
        writeFunction,
        alias,
        optional,
        List.of(),
        javaType,
        description);
  }
}
