package io.typedmodbus.processor.check;

import io.typedmodbus.processor.model.Field;
import io.typedmodbus.processor.model.Member;
import io.typedmodbus.processor.model.Nested;
import io.typedmodbus.processor.model.Structure;
import java.util.ArrayList;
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

  public ReferenceChecks(Problems problems) {
    this.problems = problems;
  }

  /**
   * A class in one of its places.
   *
   * @param settled whether it has one address, whatever the counts
   */
  private record Scope(Structure structure, boolean settled) {}

  public void check(Structure root) {
    check(List.of(new Scope(root, true)), false);
  }

  /**
   * Checks the first of the scopes, which has the others around it.
   *
   * @param measured whether another address follows from its extent
   */
  private void check(List<Scope> scopes, boolean measured) {
    Structure structure = scopes.get(0).structure;
    for (Member member : structure.members()) {
      if (member instanceof Field field && !field.scaleFactor().isEmpty()) {
        checkReference(field, "scaleFactor", field.scaleFactor(), scopes);
      } else if (member instanceof Nested nested) {
        boolean shapes =
            measured
                || structure.members().stream()
                    .anyMatch(
                        other ->
                            other instanceof Nested follower
                                && follower.after().equals(nested.name()));
        if (nested.isCounted()) {
          boolean settled =
              checkReference(
                  nested,
                  nested.byLength() ? "lengthFrom" : "countFrom",
                  nested.countFrom(),
                  scopes);
          if (shapes && (!settled || nested.byLength())) {
            problems.add(nested.element(), Problem.UNFIT_COUNTER, nested.name());
          }
        }
        checkPath(nested, structure);
        Scope inner =
            new Scope(
                nested.structure(), scopes.get(0).settled && !nested.repeats() && !nested.moves());
        check(Stream.concat(Stream.of(inner), scopes.stream()).toList(), shapes || nested.packed());
      }
    }
  }

  /** A block moves towards the one before it as counts shrink, so nothing may lie in its way. */
  private void checkPath(Nested follower, Structure structure) {
    List<Member> chain = new ArrayList<>();
    for (Member link = follower; link instanceof Nested block; ) {
      chain.add(block);
      link =
          structure.members().stream()
              .filter(other -> other instanceof Nested && other.name().equals(block.after()))
              .findFirst()
              .orElse(null);
    }
    int start = chain.get(chain.size() - 1).address();
    for (Member other : chain.size() > 1 ? structure.members() : List.<Member>of()) {
      if (chain.stream().noneMatch(link -> link.name().equals(other.name()))
          && other.end() > start
          && other.address() < follower.reach()) {
        problems.add(
            follower.element(),
            Problem.CONTRADICTION,
            "'"
                + follower.name()
                + "' lies after '"
                + follower.after()
                + "', and can meet '"
                + other.name()
                + "' as that shrinks",
            "Move '" + other.name() + "' into one of the two, or give this block a fixed offset");
        return;
      }
    }
  }

  /** Returns false if the field that it names has several addresses, or one that moves. */
  private boolean checkReference(Member member, String attribute, String name, List<Scope> scopes) {
    for (Scope scope : scopes) {
      Field target = fieldsOf(scope.structure).get(name);
      if (target != null
          && (!target.java().kind().isWhole()
              || target.java().isSequence()
              || !target.isReadable()
              || !target.scaleFactor().isEmpty()
              || !target.nextAddresses().isEmpty())) {
        problems.add(member.element(), Problem.UNFIT_FIELD, attribute, name);
      }
      if (target != null || scope.structure.broken().contains(name)) {
        return scope.settled;
      }
    }
    String advice =
        scopes.stream()
            .flatMap(scope -> fieldsOf(scope.structure).keySet().stream())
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
    return true;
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
