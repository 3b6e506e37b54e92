package io.typedmodbus.processor.write;

import io.typedmodbus.processor.model.Field;
import io.typedmodbus.processor.model.Member;
import io.typedmodbus.processor.model.Names;
import io.typedmodbus.processor.model.WireFormat;

import static io.typedmodbus.processor.write.RuntimeTypes.REGISTERS;
import static io.typedmodbus.processor.write.RuntimeTypes.TABLE;
import static io.typedmodbus.processor.write.RuntimeTypes.constant;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.MethodSpec;
import com.palantir.javapoet.TypeName;
import com.palantir.javapoet.TypeSpec;
import io.typedmodbus.annotation.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.lang.model.element.Modifier;

/** Writes straight-line conversions for plain numbers that lie side by side. */
final class BulkWriter {
  private static final int FEWEST_FIELDS = 4;
  // A register map uses a run only if one request covers it.
  private static final int MOST_REGISTERS = 125;
  private static final Map<DataType, TypeName> PLAIN =
      Map.of(
          DataType.INT16,
          TypeName.SHORT,
          DataType.INT32,
          TypeName.INT,
          DataType.INT64,
          TypeName.LONG,
          DataType.FLOAT32,
          TypeName.FLOAT,
          DataType.FLOAT64,
          TypeName.DOUBLE);

  private BulkWriter() {}

  /** Adds methods to a class for the runs among the members, and their registration to a method. */
  static void write(
      ClassName model,
      List<Member> members,
      ClassName owner,
      TypeSpec.Builder type,
      MethodSpec.Builder registration) {
    for (List<Field> run : runsOf(members)) {
      Field first = run.get(0);
      String name = first.table().annotation + "s" + first.address();
      MethodSpec.Builder decode = method("decode" + name, model);
      MethodSpec.Builder encode = method("encode" + name, model);
      for (Field field : run) {
        String kind = Names.capitalize(field.property().type().toString());
        int distance = 2 * (field.address() - first.address());
        CodeBlock place =
            CodeBlock.of(
                "bytes, $L, $L",
                distance == 0 ? "at" : "at + " + distance,
                constant(field.wire().order()));
        decode.addStatement(
            ShapeWriter.assignment(
                field.property(), CodeBlock.of("$T.get$L($L)", REGISTERS, kind, place)));
        encode.addStatement(
            "$T.put$L($L, model.$L)", REGISTERS, kind, place, field.property().getter());
      }
      type.addMethod(decode.build()).addMethod(encode.build());
      registration.addStatement(
          "shape.bulk($T.$L, $L, $L,$W$T::decode$L,$W$T::encode$L)",
          TABLE,
          first.table(),
          first.address(),
          run.get(run.size() - 1).end() - first.address(),
          owner,
          name,
          owner,
          name);
    }
  }

  private static MethodSpec.Builder method(String name, ClassName model) {
    return MethodSpec.methodBuilder(name)
        .addModifiers(Modifier.PRIVATE, Modifier.STATIC)
        .addParameter(model, "model")
        .addParameter(byte[].class, "bytes")
        .addParameter(int.class, "at");
  }

  private static List<List<Field>> runsOf(List<Member> members) {
    List<List<Field>> runs = new ArrayList<>();
    List<Field> run = new ArrayList<>();
    for (Member member : members) {
      if (member instanceof Field field && isPlain(field)) {
        if (run.isEmpty()
            || field.table() != run.get(0).table()
            || field.address() != run.get(run.size() - 1).end()
            || field.end() - run.get(0).address() > MOST_REGISTERS) {
          run = new ArrayList<>();
          runs.add(run);
        }
        run.add(field);
      }
    }
    return runs.stream().filter(each -> each.size() >= FEWEST_FIELDS).toList();
  }

  /** Returns whether every bit pattern is a value and every value a bit pattern, with no check. */
  private static boolean isPlain(Field field) {
    WireFormat wire = field.wire();
    return wire.isNumber()
        && field.property().type().equals(PLAIN.get(wire.type()))
        && !wire.isScaled()
        && field.scaleFactor().isEmpty()
        && wire.absent().isEmpty()
        && wire.bit() < 0
        && !field.alias()
        && field.isReadable()
        && field.property().setter() != null;
  }
}
