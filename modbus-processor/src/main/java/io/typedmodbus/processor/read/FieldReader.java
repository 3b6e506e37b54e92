package io.typedmodbus.processor.read;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.TypeName;
import io.typedmodbus.annotation.Access;
import io.typedmodbus.annotation.DataType;
import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.annotation.Padding;
import io.typedmodbus.annotation.WriteFunction;
import io.typedmodbus.processor.check.FieldChecks;
import io.typedmodbus.processor.check.Problem;
import io.typedmodbus.processor.check.Problems;
import io.typedmodbus.processor.model.Field;
import io.typedmodbus.processor.model.JavaType;
import io.typedmodbus.processor.model.JavaType.Kind;
import io.typedmodbus.processor.model.Names;
import io.typedmodbus.processor.model.Property;
import io.typedmodbus.processor.model.Table;
import io.typedmodbus.processor.model.WireFormat;
import java.util.List;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/** Reads one field's annotation, and fills in what it leaves to inference or to the device. */
final class FieldReader {
  private final Problems problems;
  private final SettingsReader addresses;
  private final TypeReader typeReader;

  FieldReader(Visibility visibility, SettingsReader addresses) {
    this.problems = visibility.problems();
    this.addresses = addresses;
    this.typeReader = new TypeReader(visibility);
  }

  /** Returns null, after saying why, if the field's place or size cannot be told. */
  @Nullable Field read(
      Property property, TypeMirror type, Table table, Attributes attributes, Defaults defaults) {
    int address = address(property, table, attributes.integer("addr"), defaults);
    TypeMirror codec =
        attributes.states("codec") && attributes.type("codec").getKind() != TypeKind.VOID
            ? attributes.type("codec")
            : null;
    JavaType java =
        codec != null
            ? typeReader.readCustom(property, type, codec)
            : builtIn(property, type, table);
    Access access = access(property, table, attributes);
    if (java == null) {
      return null;
    }
    int before = problems.count();
    int length = length(property, java, attributes);
    WireFormat wire =
        table.holdsBits()
            ? WireFormat.ofBits(length)
            : wireFormat(property, java, attributes, length, codec, defaults);
    if (wire == null || problems.count() > before) {
      return null;
    }
    List<Integer> next =
        attributes.longs("nextAddr").stream()
            .map(number -> address(property, table, number.intValue(), defaults))
            .toList();
    WriteFunction function =
        attributes.states("writeFunction")
            ? attributes.constant("writeFunction", WriteFunction.class)
            : defaults.writeFunction();
    Field field =
        new Field(
            property,
            table,
            address,
            defaults.numbering(),
            java,
            wire,
            table.holdsBits() ? "" : attributes.text("unit"),
            table.holdsBits() ? "" : attributes.text("scaleFactor"),
            access,
            function,
            attributes.flag("alias"),
            attributes.flag("optional"),
            next,
            defaults.isEnron().test(table, address));
    boolean placeable = new FieldChecks(field, attributes::states, problems).check();
    return placeable && address >= 0 && !next.contains(-1) ? field : null;
  }

  private int address(Property property, Table table, int number, Defaults defaults) {
    int fromOne = number - table.modiconDigit * (number < 100_000 ? 10_000 : 100_000);
    if (defaults.amidModicon()
        && table.modiconDigit > 0
        && fromOne >= 1
        && fromOne <= (number < 100_000 ? 9999 : 0x10000)) {
      problems.add(property.element(), Problem.MODICON_IN_BLOCK, number, fromOne - 1);
      return -1;
    }
    return addresses.wireAddress(number, table, defaults.numbering(), property.element());
  }

  private @Nullable JavaType builtIn(Property property, TypeMirror type, Table table) {
    JavaType java = typeReader.read(type);
    if (table.holdsBits() && (java == null || java.kind() != Kind.BOOLEAN)) {
      problems.add(
          property.element(),
          Problem.TYPE_MISMATCH,
          property.name(),
          Names.simple(property.type()),
          "a " + table.label,
          "Make it a boolean or a boolean[]");
      return null;
    }
    if (java == null) {
      problems.add(
          property.element(),
          Problem.UNSUPPORTED_TYPE,
          property.name(),
          Names.simple(property.type()));
    }
    return java;
  }

  private Access access(Property property, Table table, Attributes attributes) {
    boolean canWrite = table.isWritable() && !property.computed();
    if (!attributes.states("access")) {
      return canWrite && attributes.longs("nextAddr").isEmpty()
          ? Access.READ_WRITE
          : Access.READ_ONLY;
    }
    Access access = attributes.constant("access", Access.class);
    if (!canWrite && access != Access.READ_ONLY) {
      String cause =
          table.isWritable() ? "it has no setter" : "no function writes an input register";
      problems.add(
          property.element(),
          Problem.CONTRADICTION,
          "'" + property.name() + "' is " + access + ", but " + cause,
          "Remove access, or " + (table.isWritable() ? "add a setter" : "use @HoldingRegister"));
      return Access.READ_ONLY;
    }
    return access;
  }

  private int length(Property property, JavaType java, Attributes attributes) {
    if (java.kind() == Kind.CLOCK) {
      if (attributes.text("clock").isEmpty()) {
        problems.add(property.element(), Problem.CLOCK_NEEDED, property.name());
      }
      return attributes.text("clock").length() / 2;
    }
    boolean sized =
        java.isSequence()
            || java.kind() == Kind.STRING
            || java.kind() == Kind.BYTES
            || java.kind() == Kind.CUSTOM;
    if (attributes.states("length")) {
      if (!sized) {
        problems.add(
            property.element(),
            Problem.CONTRADICTION,
            "'" + property.name() + "' has a length, but is one value, whose type gives its size",
            "Remove length, or make it an array");
      }
      return problems.inRange(
          property.element(), "length", attributes.integer("length"), 1, 0x10000);
    }
    int byType =
        java.kind() == Kind.CUSTOM
            ? WireFormat.bitsOf(attributes.constant("type", DataType.class)) / 16
            : 0;
    if (sized && byType == 0) {
      problems.add(
          property.element(),
          Problem.LENGTH_NEEDED,
          property.name(),
          "length to the number of " + (java.isSequence() ? "elements" : "registers"));
    }
    return byType;
  }

  private @Nullable WireFormat wireFormat(
      Property property,
      JavaType java,
      Attributes attributes,
      int length,
      @Nullable TypeMirror codec,
      Defaults defaults) {
    DataType type = attributes.constant("type", DataType.class);
    if (type == DataType.AUTO && codec == null) {
      type = infer(java, attributes);
      if (type == DataType.AUTO) {
        String examples =
            java.kind() == Kind.LONG || java.kind() == Kind.INSTANT || java.kind().isSet()
                ? "UINT32 or INT64"
                : java.kind() == Kind.BYTE ? "INT8" : "INT16, UINT16 or INT32";
        problems.add(
            property.element(),
            Problem.TYPE_NEEDED,
            property.name(),
            (java.kind().isFractional() ? "scaled " : "") + Names.simple(property.type()),
            examples);
        return null;
      }
    }
    boolean isByte = codec == null && WireFormat.isByte(type);
    boolean whole = isByte || !attributes.states("bit");
    boolean takesDefault =
        whole
            && !attributes.states("absent")
            && codec == null
            && !List.of(Kind.BOOLEAN, Kind.BYTES, Kind.CLOCK).contains(java.kind());
    List<Long> absent =
        takesDefault ? defaults.absent().getOrDefault(type, List.of()) : attributes.longs("absent");
    return new WireFormat(
        type,
        attributes.states("order")
            ? attributes.constant("order", Endianness.class)
            : defaults.order(),
        length,
        isByte && !attributes.states("bit") ? 0 : attributes.integer("bit"),
        isByte && !attributes.states("bitCount") ? Byte.SIZE : attributes.integer("bitCount"),
        attributes.decimal("scale"),
        attributes.decimal("offset"),
        WireFormat.patternsOf(absent, type),
        attributes.decimal("min"),
        attributes.decimal("max"),
        attributes.text("charset"),
        attributes.constant("padding", Padding.class),
        java.kind() == Kind.CLOCK ? attributes.text("clock") : "",
        codec == null ? null : (ClassName) TypeName.get(codec));
  }

  /** Returns AUTO unless only one reading makes sense. */
  private static DataType infer(JavaType java, Attributes attributes) {
    boolean scaled =
        attributes.states("scale")
            || attributes.states("offset")
            || attributes.states("scaleFactor");
    DataType inRegister = attributes.states("bit") ? DataType.UINT16 : DataType.AUTO;
    return switch (java.kind()) {
      case STRING -> DataType.STRING;
      case BYTES -> DataType.BYTES;
      case BOOLEAN, ENUM, CLOCK -> DataType.UINT16;
      case ENUM_SET, SET ->
          requireNonNull(java.enumType()).codes().values().stream().allMatch(bit -> bit < 16)
              ? DataType.UINT16
              : DataType.AUTO;
      case FLOAT -> scaled || attributes.states("bit") ? inRegister : DataType.FLOAT32;
      case DOUBLE -> scaled || attributes.states("bit") ? inRegister : DataType.FLOAT64;
      case SHORT -> attributes.states("bit") ? inRegister : DataType.INT16;
      case BIG_INTEGER -> attributes.states("bit") ? inRegister : DataType.UINT64;
      default -> inRegister;
    };
  }
}
