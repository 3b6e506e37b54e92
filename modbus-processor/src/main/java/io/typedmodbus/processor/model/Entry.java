package io.typedmodbus.processor.model;

import com.palantir.javapoet.ClassName;
import com.palantir.javapoet.CodeBlock;
import com.palantir.javapoet.ParameterSpec;
import com.palantir.javapoet.TypeName;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A member that gets a point and methods: a field, a block, or one of a block's repetitions.
 *
 * @param stem its name in methods, such as "L1Voltage"
 * @param formerConstant the name that release 1.0.0 gave the constant, such as S_OC for SOC
 * @param path its name for the runtime, with "[]" for each index
 * @param address that of the first repetition
 * @param moves whether that follows from a count
 * @param strides the distance that each index moves it by
 */
public record Entry(
    String stem,
    String constant,
    String formerConstant,
    String path,
    int address,
    boolean moves,
    List<Integer> strides,
    TypeName type,
    Member member) {
  public static List<Entry> allOf(Structure root) {
    List<Entry> all = new ArrayList<>();
    collect(root, null, "", all);
    // A released name keeps its meaning, and no new one may clash.
    Set<String> taken = new HashSet<>();
    all.stream()
        .filter(entry -> !entry.isIndexed())
        .forEach(entry -> taken.add(entry.formerConstant));
    all.replaceAll(
        entry ->
            entry.isIndexed() || taken.add(entry.constant) ? entry : entry.withFormerConstant());
    return all;
  }

  private Entry withFormerConstant() {
    return new Entry(
        stem, formerConstant, formerConstant, path, address, moves, strides, type, member);
  }

  /** The member of getSOC() is named sOC, but its words are those of the getter. */
  private static String constantOf(Member member) {
    boolean renamed = !member.element().getSimpleName().contentEquals(member.name());
    return Names.constant(renamed ? Names.capitalize(member.name()) : member.name());
  }

  private static void collect(
      Structure structure, @Nullable Entry outer, String outerStem, List<Entry> all) {
    for (Member member : structure.sorted()) {
      String stem = outerStem + Names.capitalize(member.name());
      boolean moves =
          (outer != null && outer.moves) || (member instanceof Nested block && block.moves());
      Entry entry =
          outer == null
              ? new Entry(
                  stem,
                  constantOf(member),
                  Names.constant(member.name()),
                  member.name(),
                  member.address(),
                  moves,
                  List.of(),
                  member.property().type(),
                  member)
              : new Entry(
                  stem,
                  outer.constant + "_" + constantOf(member),
                  outer.formerConstant + "_" + Names.constant(member.name()),
                  outer.path + "." + member.name(),
                  outer.address + member.address(),
                  moves,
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
                  entry.formerConstant,
                  entry.path + "[]",
                  entry.address,
                  moves,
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
