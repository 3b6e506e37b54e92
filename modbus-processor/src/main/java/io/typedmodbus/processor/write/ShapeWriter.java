package io.typedmodbus.processor.write;

import static io.typedmodbus.processor.write.RuntimeTypes.FIELD;
import static io.typedmodbus.processor.write.RuntimeTypes.REPETITION;
import static io.typedmodbus.processor.write.RuntimeTypes.SHAPE;
import static io.typedmodbus.processor.write.RuntimeTypes.constant;

import com.palantir.javapoet.ArrayTypeName;
import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import io.typedmodbus.annotation.Access;
import io.typedmodbus.annotation.WriteFunction;
import io.typedmodbus.processor.model.Field;
import io.typedmodbus.processor.model.Member;
import io.typedmodbus.processor.model.Names;
import io.typedmodbus.processor.model.Nested;
import io.typedmodbus.processor.model.Property;
import io.typedmodbus.processor.model.Structure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/** Writes the private classes, nested in the points class, that state where each member lies. */
final class ShapeWriter {
  // Keeps each method below the 8,000 bytes up to which the JIT compiles.
  private static final int MEMBERS_IN_CLASS = 200;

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
    TypeName shape = ParameterizedTypeName.get(SHAPE, structure.type());
    List<Member> members = structure.sorted();
    MethodSpec.Builder create =
        MethodSpec.methodBuilder("create")
            .addModifiers(Modifier.STATIC)
            .returns(shape)
            .addStatement("$T shape = $L", shape, BindingWriter.constructor(structure, members));
    List<ClassName> parts = new ArrayList<>();
    for (int from = 0; from < members.size(); from += MEMBERS_IN_CLASS) {
      parts.add(newName("ShapeOf" + structure.type().simpleName()));
      create.addStatement("$T.addTo(shape)", parts.get(parts.size() - 1));
    }
    create.addStatement("return shape");
    for (int part = 0; part < parts.size(); part++) {
      int from = part * MEMBERS_IN_CLASS;
      int to = Math.min(members.size(), from + MEMBERS_IN_CLASS);
      MethodSpec.Builder addTo =
          MethodSpec.methodBuilder("addTo")
              .addModifiers(Modifier.STATIC)
              .addParameter(shape, "shape")
              .addStatement("shape.bind(new $T())", parts.get(part));
      for (Member member : members.subList(from, to)) {
        addTo.addStatement(
            "shape.$L", member instanceof Field field ? field(field) : nested((Nested) member));
      }
      classes.add(
          TypeSpec.classBuilder(parts.get(part))
              .addModifiers(Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL)
              .superclass(ParameterizedTypeName.get(RuntimeTypes.BINDING, structure.type()))
              .addMethods(part == 0 ? List.of(create.build()) : List.of())
              .addMethod(addTo.build())
              .addMethods(BindingWriter.methods(structure, members, from, to))
              .build());
    }
    return parts.get(0);
  }

  private ClassName newName(String stem) {
    String name = stem;
    for (int i = 2; !names.add(name.toLowerCase(Locale.ROOT)); i++) {
      name = stem + i;
    }
    return points.nestedClass(name);
  }

  private CodeBlock field(Field field) {
    CodeBlock.Builder code =
        CodeBlock.builder()
            .add(
                "field($T.$L($S, $L,$W$L)",
                FIELD,
                Names.decapitalize(field.table().annotation),
                field.name(),
                field.address(),
                codecs.write(field));
    code.add("$Z.javaType($T.class)", erasure(field.property().type()));
    if (!field.nextAddresses().isEmpty()) {
      code.add(
          "$Z.nextAddr($L)",
          field.nextAddresses().stream().map(String::valueOf).collect(Collectors.joining(", ")));
    }
    if (!field.property().description().isEmpty()) {
      code.add("$Z.description($S)", Descriptions.asConstant(field.property().description()));
    }
    if (!field.unit().isEmpty()) {
      code.add("$Z.unit($S)", field.unit());
    }
    if (!field.scaleFactor().isEmpty()) {
      code.add("$Z.scaleFactor($S)", field.scaleFactor());
    }
    if (field.table().isWritable() && field.access() != Access.READ_WRITE) {
      code.add("$Z.access($L)", constant(field.access()));
    }
    if (field.isWritable() && field.writeFunction() != WriteFunction.AUTO) {
      code.add("$Z.writeFunction($L)", constant(field.writeFunction()));
    }
    return code.add(field.alias() ? "$Z.alias()" : "")
        .add(field.optional() ? "$Z.optional()" : "")
        .add(
            field.property().computed() && field.property().setting() != Property.Setting.UNFIT
                ? "$Z.computed())"
                : ")")
        .build();
  }

  private static TypeName erasure(TypeName type) {
    if (type instanceof ArrayTypeName array) {
      return ArrayTypeName.of(erasure(array.componentType()));
    }
    return (type instanceof ParameterizedTypeName generic ? generic.rawType() : type)
        .withoutAnnotations();
  }

  private CodeBlock nested(Nested nested) {
    CodeBlock shape = shapeOf(nested.structure());
    if (!nested.repeats()) {
      return nested.after().isEmpty()
          ? CodeBlock.of("block($S, $L, $L)", nested.name(), nested.offset(), shape)
          : CodeBlock.of(
              "blockAfter($S, $S, $L, $L)", nested.name(), nested.after(), nested.offset(), shape);
    }
    CodeBlock holder =
        nested.holder() == Nested.Holder.LIST
            ? CodeBlock.of("list($S, $L)", nested.name(), shape)
            : CodeBlock.of(
                "array($S, $L, $T[]::new)", nested.name(), shape, nested.structure().type());
    CodeBlock counter =
        nested.countFrom().isEmpty()
            ? CodeBlock.of("")
            : CodeBlock.of(
                nested.byLength() ? "$Z.lengthFrom($S)" : "$Z.countFrom($S)", nested.countFrom());
    return CodeBlock.of(
        "blocks($T.$L$Z.at($L, $L, $L)$L$L)",
        REPETITION,
        holder,
        nested.offset(),
        nested.count(),
        nested.packed() ? 0 : nested.stride(),
        counter,
        nested.after().isEmpty() ? "" : CodeBlock.of("$Z.after($S)", nested.after()));
  }
}
