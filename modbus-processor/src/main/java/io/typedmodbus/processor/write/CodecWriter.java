package io.typedmodbus.processor.write;

import static io.typedmodbus.processor.write.RuntimeTypes.CODECS;
import static io.typedmodbus.processor.write.RuntimeTypes.ENUM_CODES;
import static io.typedmodbus.processor.write.RuntimeTypes.FORMAT;
import static io.typedmodbus.processor.write.RuntimeTypes.constant;
import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeSpec;
import io.typedmodbus.processor.model.Field;
import io.typedmodbus.processor.model.JavaType;
import io.typedmodbus.processor.model.Names;
import io.typedmodbus.processor.model.WireFormat;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import javax.lang.model.element.Modifier;

/** Writes the expression that gives a field's codec. */
final class CodecWriter {
  private final Set<String> constants;
  private final Function<String, ClassName> names;
  private final Map<JavaType.EnumType, ClassName> holders = new LinkedHashMap<>();

  /** Takes the names of the points, which hide a class of the same name in expressions. */
  CodecWriter(Set<String> constants, Function<String, ClassName> names) {
    this.names = names;
    this.constants = constants;
  }

  CodeBlock write(Field field) {
    JavaType java = field.java();
    CodeBlock element =
        field.table().holdsBits()
            ? CodeBlock.of(isUnboxed(java) ? "$T.flag()" : "$T.bit()", CODECS)
            : element(field);
    int length = field.wire().length();
    return switch (java.wrapper()) {
      case NONE -> element;
      case OPTIONAL -> CodeBlock.of("$L.optional()", element);
      case PRIMITIVE_OPTIONAL ->
          CodeBlock.of(
              "$T.$L($L)", CODECS, Names.decapitalize(Names.simple(java.element())), element);
      case LIST -> CodeBlock.of("$L.list($L)", element, length);
      case ARRAY ->
          java.primitive()
              ? CodeBlock.of(
                  "$T.$LArray($L, $L)", CODECS, java.element().toString(), element, length)
              : CodeBlock.of("$L.array($L, $T[]::new)", element, length, java.element());
    };
  }

  private static boolean isUnboxed(JavaType java) {
    return java.primitive() && java.wrapper() == JavaType.Wrapper.NONE;
  }

  private CodeBlock element(Field field) {
    WireFormat wire = field.wire();
    JavaType java = field.java();
    if (isUnboxed(java)) {
      return format(wire, "as" + Names.capitalize(java.element().toString()) + "()");
    }
    String boxed = java.primitive() ? "" : "Boxed";
    return switch (java.kind()) {
      case CUSTOM -> CodeBlock.of("$T.custom($L, new $T())", CODECS, wire.length(), wire.codec());
      case BYTES -> CodeBlock.of("$T.bytes($L, $L)", CODECS, wire.length(), constant(wire.order()));
      case STRING ->
          CodeBlock.of(
              "$T.string($L, $L, $S, $L$L)",
              CODECS,
              wire.length(),
              constant(wire.order()),
              wire.charset(),
              constant(wire.padding()),
              wire.absent().isEmpty() ? "" : ", " + patterns(wire, 16));
      case CLOCK ->
          CodeBlock.of(
              "$T.clock($S, $L, $L$L)",
              CODECS,
              wire.clock(),
              constant(wire.type()),
              constant(wire.order()),
              wire.absent().isEmpty() ? "" : ", " + patterns(wire, 16));
      case BOOLEAN -> format(wire, "toBoolean()");
      case BYTE -> format(wire, "toByte()");
      case SHORT -> format(wire, "toShort()");
      case INT -> format(wire, "toInt()");
      case LONG -> format(wire, "toLong()");
      case FLOAT -> format(wire, "to" + boxed + "Float()");
      case DOUBLE -> format(wire, "to" + boxed + "Double()");
      case BIG_INTEGER -> format(wire, "toBigInteger()");
      case BIG_DECIMAL -> format(wire, "toBigDecimal()");
      case INSTANT -> format(wire, "toInstant()");
      case ENUM -> format(wire, CodeBlock.of("toEnum($L)", codes(java)));
      case ENUM_SET -> format(wire, CodeBlock.of("toEnumSet($L)", codes(java)));
      case SET -> format(wire, CodeBlock.of("toSet($L)", codes(java)));
    };
  }

  private static CodeBlock format(WireFormat wire, Object conversion) {
    CodeBlock.Builder format =
        CodeBlock.builder()
            .add("$T.of($L, $L)", FORMAT, constant(wire.type()), constant(wire.order()));
    if (wire.bit() >= 0) {
      format.add("$Z.bits($L, $L)", wire.bit(), wire.bitCount());
    }
    addUnless(format, "scale", wire.scale(), 1);
    addUnless(format, "offset", wire.offset(), 0);
    addUnless(format, "min", wire.min(), Double.NEGATIVE_INFINITY);
    addUnless(format, "max", wire.max(), Double.POSITIVE_INFINITY);
    if (!wire.absent().isEmpty()) {
      format.add("$Z.absent($L)", patterns(wire, wire.valueBits()));
    }
    return format.add("$Z.$L", conversion).build();
  }

  private static void addUnless(
      CodeBlock.Builder format, String method, double value, double usual) {
    if (value != usual) {
      format.add(
          "$Z.$L($L)",
          method,
          Math.abs(value) < 1e9 && Math.abs(value) > 1e-9
              ? Names.number(value)
              : Double.toString(value));
    }
  }

  static String patterns(WireFormat wire, int bits) {
    return wire.absent().stream()
        .map(
            pattern ->
                String.format(
                    "0x%X%s", pattern & (-1L >>> (Long.SIZE - bits)), bits < 32 ? "" : "L"))
        .collect(Collectors.joining(", "));
  }

  private CodeBlock codes(JavaType java) {
    JavaType.EnumType type = requireNonNull(java.enumType());
    ClassName holder =
        holders.computeIfAbsent(type, unused -> names.apply("CodesOf" + type.type().simpleName()));
    return CodeBlock.of("$T.codes", holder);
  }

  /** Returns a class for each enum, so that a long table of codes is written only once. */
  List<TypeSpec> classes() {
    return holders.entrySet().stream()
        .map(
            entry ->
                TypeSpec.classBuilder(entry.getValue())
                    .addModifiers(Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL)
                    .addField(
                        FieldSpec.builder(
                                ParameterizedTypeName.get(ENUM_CODES, entry.getKey().type()),
                                "codes",
                                Modifier.STATIC,
                                Modifier.FINAL)
                            .initializer("$T.of($T.class)", ENUM_CODES, entry.getKey().type())
                            .build())
                    .addStaticBlock(table(entry.getKey()))
                    .build())
        .toList();
  }

  private CodeBlock table(JavaType.EnumType type) {
    ClassName name = type.type();
    boolean hidden =
        constants.contains(name.topLevelClassName().simpleName())
            || Set.of("codes", "layout").contains(name.topLevelClassName().simpleName());
    Function<String, CodeBlock> reference =
        constant ->
            hidden
                ? CodeBlock.of("$T.valueOf($T.class, $S)", Enum.class, name, constant)
                : CodeBlock.of("$T.$L", name, constant);
    // Statements, since the compiler's stack does not hold a chain of a thousand calls.
    CodeBlock.Builder codes = CodeBlock.builder();
    if (type.explicit()) {
      type.codes()
          .forEach(
              (constant, code) ->
                  codes.addStatement(
                      "codes.code($L, $L)",
                      reference.apply(constant),
                      code + (code == code.intValue() ? "" : "L")));
    } else if (hidden) {
      codes.addStatement(
          "codes.ordinals($T.allOf($T.class).toArray($T[]::new))", EnumSet.class, name, name);
    } else {
      codes.addStatement("codes.ordinals($T.values())", name);
    }
    if (type.fallback() != null) {
      codes.addStatement("codes.fallback($L)", reference.apply(type.fallback()));
    }
    return codes.build();
  }
}
