package io.typedmodbus.processor.model;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.ParameterSpec;
import com.palantir.javapoet.TypeName;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A member that gets a point and methods: a field, a block, or one of a block's repetitions.
 *
 * @param stem its name in methods, such as "L1Voltage"
 * @param path its name for the runtime, with "[]" for each index
 * @param address that of the first repetition
 * @param strides the distance that each index moves it by
 */
public record Entry(
    String stem,
    String constant,
    String path,
    int address,
    List<Integer> strides,
    TypeName type,
    Member member) {
  public static List<Entry> allOf(Structure root) {
    List<Entry> all = new ArrayList<>();
    collect(root, null, "", all);
    return all;
  }

  private static void collect(
      Structure structure, @Nullable Entry outer, String outerStem, List<Entry> all) {
    for (Member member : structure.sorted()) {
      String stem = outerStem + Names.capitalize(member.name());
      Entry entry =
          outer == null
              ? new Entry(
                  stem,
                  Names.constant(member.name()),
                  member.name(),
                  member.address(),
                  List.of(),
                  member.property().type(),
                  member)
              : new Entry(
                  stem,
                  outer.constant + "_" + Names.constant(member.name()),
                  outer.path + "." + member.name(),
                  outer.address + member.address(),
                  outer.strides,
                  member.property().type(),
                  member);
      all.add(entry);
      if (member instanceof Nested nested) {
        if (nested.repeats()) {
          List<Integer> strides =
              Stream.concat(entry.strides.stream(), Stream.of(nested.stride())).toList();
          entry =
              new Entry(
                  stem + "At",
                  entry.constant,
                  entry.path + "[]",
                  entry.address,
                  strides,
                  nested.structure().type(),
                  member);
          all.add(entry);
        }
        collect(nested.structure(), entry, stem, all);
      }
    }
  }

  public boolean isIndexed() {
    return !strides.isEmpty();
  }

  /** Returns the name of the method that gives an indexed point. */
  public String method() {
    return Names.decapitalize(stem);
  }

  public List<String> indexes() {
    return strides.size() == 1
        ? List.of("index")
        : IntStream.rangeClosed(1, strides.size()).mapToObj(i -> "index" + i).toList();
  }

  public List<ParameterSpec> parameters() {
    return indexes().stream().map(name -> ParameterSpec.builder(int.class, name).build()).toList();
  }

  /** Returns the expression that gives the point. */
  public CodeBlock pointIn(ClassName points) {
    return isIndexed()
        ? CodeBlock.of("$T.$N($L)", points, method(), String.join(", ", indexes()))
        : CodeBlock.of("$T.$N", points, constant);
  }
}
