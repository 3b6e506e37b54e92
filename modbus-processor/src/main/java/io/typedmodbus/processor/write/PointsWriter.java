package io.typedmodbus.processor.write;

import static io.typedmodbus.processor.write.RuntimeTypes.LAYOUT;
import static io.typedmodbus.processor.write.RuntimeTypes.POINT;
import static io.typedmodbus.processor.write.RuntimeTypes.TABLE;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.FieldSpec;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.ParameterizedTypeName;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import com.palantir.javapoet.TypeVariableName;
import io.typedmodbus.annotation.Numbering;
import io.typedmodbus.processor.model.Device;
import io.typedmodbus.processor.model.Entry;
import io.typedmodbus.processor.model.Settings;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/** Writes the points class: a typed constant for each member, and the layout that they share. */
final class PointsWriter {
  private PointsWriter() {}

  static TypeSpec.Builder write(Device device, List<Entry> entries) {
    ClassName name = device.generated("Points");
    ClassName model = device.root().type();
    ShapeWriter shapes =
        new ShapeWriter(
            name,
            entries.stream()
                .flatMap(entry -> Stream.of(entry.constant(), entry.formerConstant()))
                .collect(Collectors.toSet()));
    TypeName layout = ParameterizedTypeName.get(LAYOUT, model);
    TypeSpec.Builder points =
        TypeSpec.classBuilder(name)
            .addJavadoc(
                "The points of {@link $T}: typed keys for reading subsets, batches, polls and"
                    + " listeners.\n",
                model)
            // In lower case, so that no point's name can be the same.
            .addField(
                FieldSpec.builder(layout, "layout", Modifier.STATIC, Modifier.FINAL)
                    .initializer(layout(device, shapes.shapeOf(device.root())))
                    .build())
            .addMethod(MethodSpec.constructorBuilder().addModifiers(Modifier.PRIVATE).build());
    for (Entry entry : entries) {
      TypeName point = ParameterizedTypeName.get(POINT, model, entry.type().box());
      if (entry.isIndexed()) {
        points.addMethod(
            MethodSpec.methodBuilder(entry.method())
                .addJavadoc("$L", Descriptions.of(entry, "Returns the point of "))
                .addModifiers(Modifier.PUBLIC, Modifier.STATIC)
                .addParameters(entry.parameters())
                .returns(point)
                .addStatement("return point($L)", indexedPath(entry))
                .build());
      } else {
        points.addField(
            FieldSpec.builder(
                    point, entry.constant(), Modifier.PUBLIC, Modifier.STATIC, Modifier.FINAL)
                .addJavadoc("$L", Descriptions.of(entry, "The point of "))
                .initializer("point($S)", entry.path())
                .build());
        if (!entry.formerConstant().equals(entry.constant())) {
          points.addField(
              FieldSpec.builder(
                      point,
                      entry.formerConstant(),
                      Modifier.PUBLIC,
                      Modifier.STATIC,
                      Modifier.FINAL)
                  .addJavadoc(
                      "The same point under another name.\n\n@deprecated Use {@link #$L}.\n",
                      entry.constant())
                  .addAnnotation(Deprecated.class)
                  .initializer("$N", entry.constant())
                  .build());
        }
      }
    }
    TypeVariableName value =
        TypeVariableName.get(model.topLevelClassName().simpleName().equals("T") ? "V" : "T");
    points.addMethod(
        MethodSpec.methodBuilder("point")
            .addModifiers(Modifier.PRIVATE, Modifier.STATIC)
            .addTypeVariable(value)
            .addParameter(String.class, "name")
            .returns(ParameterizedTypeName.get(POINT, model, value))
            .addStatement("return layout.point(name)")
            .build());
    if (!device.madeFrom().isEmpty()) {
      points.addMethod(
          MethodSpec.methodBuilder("madeFrom")
              .addJavadoc("Tells an incremental build what this class was generated from.\n")
              .addModifiers(Modifier.STATIC)
              .returns(Object[].class)
              .addStatement(
                  "return new $T[] {$L}",
                  Object.class,
                  device.madeFrom().stream()
                      .map(facts -> CodeBlock.of("$T.class", facts))
                      .collect(CodeBlock.joining(",$W")))
              .build());
    }
    return points.addTypes(shapes.classes());
  }

  private static CodeBlock indexedPath(Entry entry) {
    String[] parts = entry.path().split("(?<=\\[)(?=])", -1);
    CodeBlock.Builder path = CodeBlock.builder().add("$S", parts[0]);
    for (int i = 1; i < parts.length; i++) {
      path.add(" + $L + $S", entry.indexes().get(i - 1), parts[i]);
    }
    return path.build();
  }

  private static CodeBlock layout(Device device, CodeBlock shape) {
    Settings settings = device.settings();
    CodeBlock.Builder code =
        CodeBlock.builder()
            .add("$Z$T.builder($S, $L)", LAYOUT, device.root().type().simpleName(), shape)
            .indent()
            .indent();
    addChanged(code, "maxRegisters", settings, Settings::maxRegisters);
    addChanged(code, "maxBits", settings, Settings::maxBits);
    addChanged(code, "maxGap", settings, Settings::maxGap);
    addChanged(code, "alignment", settings, Settings::alignment);
    addChanged(code, "mergeWrites", settings, Settings::mergeWrites);
    addChanged(code, "maskWrite", settings, Settings::maskWrite);
    if (settings.numbering() != Numbering.ZERO_BASED) {
      code.add("\n.countsFromOne()");
    }
    settings
        .unreadable()
        .forEach(
            range ->
                code.add(
                    "\n.unreadable($T.$L, $L, $L)",
                    TABLE,
                    range.table(),
                    range.first(),
                    range.last()));
    settings
        .areas()
        .forEach(
            area ->
                code.add(
                    "\n.$L($T.$L, $L, $L)",
                    area.trait().word(),
                    TABLE,
                    area.table(),
                    area.first(),
                    area.last()));
    settings
        .identification()
        .forEach((id, text) -> code.add("\n.identification($L, $S)", id, text));
    return code.add("\n.build()").unindent().unindent().build();
  }

  private static void addChanged(
      CodeBlock.Builder code,
      String name,
      Settings settings,
      Function<Settings, Object> attribute) {
    if (!attribute.apply(settings).equals(attribute.apply(Settings.DEFAULT))) {
      code.add("\n.$L($L)", name, attribute.apply(settings));
    }
  }
}
