package io.typedmodbus.processor.write;

import io.typedmodbus.processor.model.Field;
import io.typedmodbus.processor.model.Member;
import io.typedmodbus.processor.model.Names;
import io.typedmodbus.processor.model.Nested;
import io.typedmodbus.processor.model.Property;
import io.typedmodbus.processor.model.Structure;

import static io.typedmodbus.processor.write.RuntimeTypes.FIELD;
import static io.typedmodbus.processor.write.RuntimeTypes.REPETITION;
import static io.typedmodbus.processor.write.RuntimeTypes.SHAPE;
import static io.typedmodbus.processor.write.RuntimeTypes.constant;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import io.typedmodbus.annotation.Access;
import io.typedmodbus.annotation.WriteFunction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/** Writes the private classes, nested in the points class, that state where each member lies. */
final class ShapeWriter {
  // Keeps methods and constant pools far below the limits of a class file.
  private static final int MEMBERS_IN_CLASS = 250;

  private final ClassName points;
  private final CodecWriter codecs;
  private final List<TypeSpec> classes = new ArrayList<>();
  private final Map<Structure, ClassName> written = new HashMap<>();
  private final Set<String> names = new HashSet<>();

  ShapeWriter(ClassName points, Set<String> constants) {
    this.points = points;
    this.codecs = new CodecWriter(constants, this::newName);
  }

  List<TypeSpec> classes() {
    return Stream.concat(classes.stream(), codecs.classes().stream()).toList();
  }

  /** Returns the expression that gives the shape, having written its classes unless they exist. */
  CodeBlock shapeOf(Structure structure) {
    ClassName owner = written.get(structure);
    if (owner == null) {
      owner = write(structure);
      written.put(structure, owner);
    }
    return CodeBlock.of("$T.create()", owner);
  }

  private ClassName write(Structure structure) {
    ClassName owner = newName("ShapeOf" + structure.type().simpleName());
    TypeName shape = ParameterizedTypeName.get(SHAPE, structure.type());
    TypeSpec.Builder type = newClass(owner);
    MethodSpec.Builder create =
        MethodSpec.methodBuilder("create").addModifiers(Modifier.STATIC).returns(shape);
    create.addStatement("$T shape = $L", shape, constructor(structure));
    List<Member> members = structure.sorted();
    if (members.size() <= MEMBERS_IN_CLASS) {
      addMembers(structure, members, owner, type, create);
    } else {
      for (int from = 0; from < members.size(); from += MEMBERS_IN_CLASS) {
        ClassName partName = newName("ShapeOf" + structure.type().simpleName());
        TypeSpec.Builder part = newClass(partName);
        MethodSpec.Builder addTo =
            MethodSpec.methodBuilder("addTo")
                .addModifiers(Modifier.STATIC)
                .addParameter(shape, "shape");
        addMembers(
            structure,
            members.subList(from, Math.min(members.size(), from + MEMBERS_IN_CLASS)),
            partName,
            part,
            addTo);
        classes.add(finish(part, addTo));
        create.addStatement("$T.addTo(shape)", partName);
      }
    }
    classes.add(finish(type, create.addStatement("return shape")));
    return owner;
  }

  private ClassName newName(String stem) {
    String name = stem;
    for (int i = 2; !names.add(name.toLowerCase(Locale.ROOT)); i++) {
      name = stem + i;
    }
    return points.nestedClass(name);
  }

  private static TypeSpec.Builder newClass(ClassName name) {
    return TypeSpec.classBuilder(name)
        .addModifiers(Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL);
  }

  /** Puts the entry point before the methods that it refers to. */
  private static TypeSpec finish(TypeSpec.Builder type, MethodSpec.Builder entry) {
    TypeSpec rest = type.build();
    return TypeSpec.classBuilder(rest.name())
        .addModifiers(rest.modifiers().toArray(Modifier[]::new))
        .addMethod(entry.build())
        .addMethods(rest.methodSpecs())
        .build();
  }

  private static CodeBlock constructor(Structure structure) {
    if (structure.components() == null) {
      return CodeBlock.of("$T.ofClass($T::new)", SHAPE, structure.type());
    }
    CodeBlock arguments =
        structure.components().stream()
            .map(
                component ->
                    CodeBlock.of(
                        "\n$Lparts.$Lget($S, $L, $L)",
                        unboxing(component),
                        component.type().isPrimitive()
                            ? ""
                            : CodeBlock.of("<$T>", component.type()),
                        component.name(),
                        getter(component),
                        blank(component.type())))
            .collect(CodeBlock.joining(","));
    return CodeBlock.of("$T.ofRecord(parts -> new $T($L))", SHAPE, structure.type(), arguments);
  }

  /** A boxed argument would prefer an overload that takes an object. */
  private static String unboxing(Property property) {
    return property.type().isPrimitive() ? "(" + property.type() + ") " : "";
  }

  private static String blank(TypeName type) {
    return switch (type.isPrimitive() ? type.toString() : "") {
      case "" -> "null";
      case "boolean" -> "false";
      case "int" -> "0";
      case "long" -> "0L";
      case "float" -> "0f";
      case "double" -> "0d";
      default -> "(" + type + ") 0";
    };
  }

  private void addMembers(
      Structure structure,
      List<Member> members,
      ClassName owner,
      TypeSpec.Builder type,
      MethodSpec.Builder method) {
    for (Member member : members) {
      Property property = member.property();
      CodeBlock setter =
          property.setter() == null
              ? CodeBlock.of("null")
              : CodeBlock.of(
                  "(model, value) -> $L",
                  assignment(
                      property,
                      CodeBlock.of("$Lvalue", property.setsField() ? "" : unboxing(property))));
      CodeBlock head = member instanceof Field field ? field(field) : nested((Nested) member);
      method.addCode("shape.$>$>$L,\n$L,\n$L);\n$<$<", head, getter(property), setter);
    }
    BulkWriter.write(structure.type(), members, owner, type, method);
  }

  private static CodeBlock getter(Property property) {
    return CodeBlock.of("model -> model.$L", property.getter());
  }

  static CodeBlock assignment(Property property, CodeBlock value) {
    return CodeBlock.of(
        property.setsField() ? "model.$L = $L" : "model.$L($L)", property.setter(), value);
  }

  private CodeBlock field(Field field) {
    CodeBlock.Builder code =
        CodeBlock.builder()
            .add(
                "field(\n$T.$L($S, $L,$>$>\n$>$>$L)$<$<",
                FIELD,
                Names.decapitalize(field.table().annotation),
                field.name(),
                field.address(),
                codecs.write(field));
    if (!field.unit().isEmpty()) {
      code.add("\n.unit($S)", field.unit());
    }
    if (!field.scaleFactor().isEmpty()) {
      code.add("\n.scaleFactor($S)", field.scaleFactor());
    }
    if (field.table().isWritable() && field.access() != Access.READ_WRITE) {
      code.add("\n.access($L)", constant(field.access()));
    }
    if (field.isWritable() && field.writeFunction() != WriteFunction.AUTO) {
      code.add("\n.writeFunction($L)", constant(field.writeFunction()));
    }
    return code.add(field.alias() ? "\n.alias()$<$<" : "$<$<").build();
  }

  private CodeBlock nested(Nested nested) {
    CodeBlock shape = shapeOf(nested.structure());
    if (!nested.repeats()) {
      return CodeBlock.of("block(\n$S, $L, $L", nested.name(), nested.address(), shape);
    }
    CodeBlock holder =
        nested.holder() == Nested.Holder.LIST
            ? CodeBlock.of("list($S, $L)", nested.name(), shape)
            : CodeBlock.of(
                "array($S, $L, $T[]::new)", nested.name(), shape, nested.structure().type());
    CodeBlock counter =
        nested.countFrom().isEmpty()
            ? CodeBlock.of("")
            : CodeBlock.of("\n.countFrom($S)", nested.countFrom());
    return CodeBlock.of(
        "blocks(\n$T.$L$Z.at($L, $L, $L)$L",
        REPETITION,
        holder,
        nested.address(),
        nested.count(),
        nested.stride(),
        counter);
  }
}
