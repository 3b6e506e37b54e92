package io.typedmodbus.processor.check;

import io.typedmodbus.processor.model.Field;
import io.typedmodbus.processor.model.Member;
import io.typedmodbus.processor.model.Nested;
import io.typedmodbus.processor.model.Structure;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks the attributes that name another field. */
public final class ReferenceChecks {
  private final Problems problems;
  // By identity, since a structure's own hash would visit every member at every look-up.
  private final IdentityHashMap<Structure, Map<String, Field>> fieldsByName =
      new IdentityHashMap<>();
  private int countedDepth;

  public ReferenceChecks(Problems problems) {
    this.problems = problems;
  }

  /** Checks a block, given those around it with the nearest first. */
  public void check(Structure structure, List<Structure> around) {
    List<Structure> scope = Stream.concat(Stream.of(structure), around.stream()).toList();
    for (Member member : structure.members()) {
      if (member instanceof Field field && !field.scaleFactor().isEmpty()) {
        checkReference(field, "scaleFactor", field.scaleFactor(), scope);
      } else if (member instanceof Nested nested) {
        int counted = nested.countFrom().isEmpty() ? 0 : 1;
        if (counted > 0 && countedDepth > 0) {
          problems.add(
              nested.element(),
              Problem.CONTRADICTION,
              "'" + nested.name() + "' has a countFrom, inside a block that has one too",
              "Give one of them a fixed count");
        } else if (counted > 0) {
          checkReference(nested, "countFrom", nested.countFrom(), scope);
        }
        countedDepth += counted;
        check(nested.structure(), scope);
        countedDepth -= counted;
      }
    }
  }

  private void checkReference(Member member, String attribute, String name, List<Structure> scope) {
    for (Structure structure : scope) {
      Field target = fieldsOf(structure).get(name);
      if (target != null
          && (!target.java().kind().isWhole()
              || target.java().isSequence()
              || !target.isReadable()
              || !target.scaleFactor().isEmpty())) {
        problems.add(member.element(), Problem.UNFIT_FIELD, attribute, name);
      }
      if (target != null || structure.broken().contains(name)) {
        return;
      }
    }
    String advice =
        scope.stream()
            .flatMap(structure -> fieldsOf(structure).keySet().stream())
            .filter(
                candidate ->
                    !candidate.equals(member.name())
                        && distance(candidate, name) <= Math.max(2, name.length() / 2))
            .min(
                Comparator.<String>comparingInt(candidate -> distance(candidate, name))
                    .thenComparing(Comparator.naturalOrder()))
            .map(nearest -> "Did you mean \"" + nearest + "\"?")
            .orElse(
                "Map that field; or if it is in the class around this one, mark this one"
                    + " @ModbusBlock.");
    problems.add(member.element(), Problem.UNKNOWN_FIELD, attribute, name, advice);
  }

  private Map<String, Field> fieldsOf(Structure structure) {
    return fieldsByName.computeIfAbsent(
        structure,
        unused ->
            structure.members().stream()
                .filter(Field.class::isInstance)
                .collect(
                    Collectors.toMap(Member::name, Field.class::cast, (first, second) -> first)));
  }

  /** Returns the edit distance, ignoring case. */
  private static int distance(String one, String other) {
    int[] row = IntStream.rangeClosed(0, other.length()).toArray();
    for (int i = 0; i < one.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < other.length(); j++) {
        int replaced = diagonal + (one.regionMatches(true, i, other, j, 1) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replaced, 1 + Math.min(row[j], row[j + 1]));
      }
    }
    return row[other.length()];
  }
}
