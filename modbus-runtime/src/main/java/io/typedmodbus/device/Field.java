package io.typedmodbus.device;

import io.typedmodbus.ForGeneratedCode;
import io.typedmodbus.annotation.Access;
import io.typedmodbus.annotation.WriteFunction;
import io.typedmodbus.device.layout.FieldSpec;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.value.Codec;
import java.util.Arrays;
import java.util.List;

/**
 * Where one field lies, and how it may be used.
 *
 * @param <T> the field's type, boxed
 */
@ForGeneratedCode
public final class Field<T> {
  private final String name;
  private final Table table;
  private final int address;
  private final Codec<T> codec;
  private String unit = "";
  private String scaleFactor = "";
  private Access access;
  private WriteFunction writeFunction = WriteFunction.AUTO;
  private boolean alias;
  private boolean optional;
  private List<Integer> nextAddresses = List.of();
  private Class<?> javaType = Object.class;
  private String description = "";
  boolean computed;

  private Field(String name, Table table, int address, Codec<T> codec, Access access) {
    this.name = name;
    this.table = table;
    this.address = address;
    this.codec = codec;
    this.access = access;
  }

  /** Begins a field in holding registers, at a wire address within its block. */
  public static <T> Field<T> holdingRegister(String name, int address, Codec<T> codec) {
    return new Field<>(name, Table.HOLDING_REGISTERS, address, codec, Access.READ_WRITE);
  }

  /** Begins a field in input registers. */
  public static <T> Field<T> inputRegister(String name, int address, Codec<T> codec) {
    return new Field<>(name, Table.INPUT_REGISTERS, address, codec, Access.READ_ONLY);
  }

  /** Begins a field in coils. */
  public static <T> Field<T> coil(String name, int address, Codec<T> codec) {
    return new Field<>(name, Table.COILS, address, codec, Access.READ_WRITE);
  }

  /** Begins a field in discrete inputs. */
  public static <T> Field<T> discreteInput(String name, int address, Codec<T> codec) {
    return new Field<>(name, Table.DISCRETE_INPUTS, address, codec, Access.READ_ONLY);
  }

  /** Sets the label. */
  public Field<T> unit(String label) {
    unit = label;
    return this;
  }

  /** Names the field that holds this one's power of ten. */
  public Field<T> scaleFactor(String field) {
    scaleFactor = field;
    return this;
  }

  /** Sets what a master may do. */
  public Field<T> access(Access value) {
    access = value;
    return this;
  }

  /** Sets the function that writes it. */
  public Field<T> writeFunction(WriteFunction value) {
    writeFunction = value;
    return this;
  }

  /** Marks a second view of other fields' addresses. */
  public Field<T> alias() {
    alias = true;
    return this;
  }

  /** Marks one that some firmware lacks. */
  public Field<T> optional() {
    optional = true;
    return this;
  }

  /** Sets where a number's further registers lie. */
  public Field<T> nextAddr(int... addresses) {
    nextAddresses = Arrays.stream(addresses).boxed().toList();
    return this;
  }

  /** Sets the declared type. */
  public Field<T> javaType(Class<?> type) {
    javaType = type;
    return this;
  }

  /** Sets the description. */
  public Field<T> description(String text) {
    description = text;
    return this;
  }

  /** Marks a getter's value, which cannot be set. */
  public Field<T> computed() {
    computed = true;
    return this;
  }

  FieldSpec spec() {
    return new FieldSpec(
        name,
        table,
        address,
        codec,
        unit,
        scaleFactor,
        access,
        writeFunction,
        alias,
        optional,
        nextAddresses,
        javaType,
        description);
  }
}
