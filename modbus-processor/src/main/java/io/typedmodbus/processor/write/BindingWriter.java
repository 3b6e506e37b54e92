package io.typedmodbus.processor.write;

import com.palantir.javapoet.AnnotationSpec;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import io.typedmodbus.processor.model.Field;
import io.typedmodbus.processor.model.Member;
import io.typedmodbus.processor.model.Names;
import io.typedmodbus.processor.model.Property;
import io.typedmodbus.processor.model.Structure;
import java.util.List;
import java.util.Objects;
import javax.lang.model.element.Modifier;

/** Writes the code that moves values between an object's members and their slots. */
final class BindingWriter {
  private BindingWriter() {}

  /** Returns the methods for the members with slots from {@code from} up to {@code to}. */
  static List<MethodSpec> methods(Structure structure, List<Member> members, int from, int to) {
    CodeBlock.Builder gets = CodeBlock.builder();
    CodeBlock.Builder sets = CodeBlock.builder();
    for (int slot = from; slot < to; slot++) {
      Property property = members.get(slot).property();
      gets.add(
          "case $L: slots.put($L, $Lmodel.$L); if (to == $L) return;\n",
          slot,
          slot,
          isBoxed(members.get(slot)) ? CodeBlock.of("($T) ", property.type().box()) : "",
          property.getter(),
          slot + 1);
      if (property.setter() != null || property.setting() == Property.Setting.UNFIT) {
        sets.add("case $L: $L;", slot, assignment(property, valueIn(slot, members.get(slot))));
        sets.add(property.setter() == null ? "\n" : " if (to == " + (slot + 1) + ") return;\n");
      }
    }
    MethodSpec get = method("get", structure, gets);
    return sets.isEmpty() ? List.of(get) : List.of(get, method("set", structure, sets));
  }

  private static CodeBlock assignment(Property property, CodeBlock value) {
    String setter = property.setter();
    return switch (property.setting()) {
      case FIELD -> CodeBlock.of("model.$L = $L", setter, value);
      case METHOD -> CodeBlock.of("model.$L($L)", setter, value);
      case FLUENT -> CodeBlock.of("requireSame(model, model.$L($L), $S)", setter, value, setter);
      case UNFIT ->
          CodeBlock.of(
              "throw unsettable($S)",
              "set"
                  + Names.capitalize(property.name())
                  + "("
                  + Names.simple(property.type())
                  + ")");
    };
  }

  /** The cases fall through, since a jump for each member would cost more than converting it. */
  private static MethodSpec method(String name, Structure structure, CodeBlock.Builder cases) {
    return MethodSpec.methodBuilder(name)
        .addAnnotation(Override.class)
        .addAnnotation(
            AnnotationSpec.builder(SuppressWarnings.class)
                .addMember("value", "$S", "fallthrough")
                .build())
        .addModifiers(Modifier.PUBLIC)
        .addParameter(structure.type(), "model")
        .addParameter(int.class, "from")
        .addParameter(int.class, "to")
        .addParameter(RuntimeTypes.SLOTS, "slots")
        .beginControlFlow("switch (from)")
        .addCode(cases.build())
        .addCode("default:\n")
        .endControlFlow()
        .build();
  }

  /** A user's codec takes even a primitive as an object. */
  private static boolean isBoxed(Member member) {
    return member instanceof Field field
        && field.wire().codec() != null
        && field.property().type().isPrimitive();
  }

  /** The stated type keeps an overload that takes another from being chosen. */
  private static CodeBlock valueIn(int slot, Member member) {
    TypeName type = member.property().type();
    if (isBoxed(member)) {
      if (!member.isReadable()) {
        // Reading leaves a record's write-only component blank.
        String blank = type.equals(TypeName.BOOLEAN) ? "false" : "(" + type + ") 0";
        return CodeBlock.of(
            "($T) $T.requireNonNullElse(slots.<$T>take($L), $L)",
            type,
            Objects.class,
            type.box(),
            slot,
            blank);
      }
      return CodeBlock.of("($T) slots.<$T>take($L)", type, type.box(), slot);
    }
    return type.isPrimitive()
        ? CodeBlock.of("slots.get$L($L)", Names.capitalize(type.toString()), slot)
        : CodeBlock.of("slots.<$T>take($L)", type, slot);
  }

  /** Returns the expression that begins a shape. */
  static CodeBlock constructor(Structure structure, List<Member> members) {
    if (structure.components() == null) {
      return CodeBlock.of("$T.ofClass($T::new)", RuntimeTypes.SHAPE, structure.type());
    }
    List<String> mapped =
        members.stream().map(member -> member.property().computed() ? "" : member.name()).toList();
    CodeBlock arguments =
        structure.components().stream()
            .map(
                component ->
                    CodeBlock.of(
                        "\n$L", argument(component, mapped.indexOf(component.name()), members)))
            .collect(CodeBlock.joining(","));
    return CodeBlock.of(
        "$T.ofComponents((old, slots) -> new $T($L))",
        RuntimeTypes.SHAPE,
        structure.type(),
        arguments);
  }

  private static CodeBlock argument(Property component, int slot, List<Member> members) {
    TypeName type = component.type();
    if (slot >= 0) {
      return valueIn(slot, members.get(slot));
    }
    String blank = !type.isPrimitive() ? "null" : type.equals(TypeName.BOOLEAN) ? "false" : "0";
    return CodeBlock.of("old == null ? $L : old.$L", blank, component.getter());
  }
}
