package io.typedmodbus.processor.model;

import com.palantir.javapoet.ClassName;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The mapped members of a device's or a block's class.
 *
 * @param members in order of declaration, which differs between compilers and is only for errors
 * @param components all of a record's or an immutable Kotlin class's, mapped or not; else null
 * @param broken the names of members that were left out for their errors
 */
public record Structure(
    ClassName type, List<Member> members, @Nullable List<Property> components, Set<String> broken) {
  /** The most fields that a device may have, once every repetition is laid out. */
  public static final int MOST_FIELDS = 500_000;

  private static final Comparator<Member> BY_PLACE =
      Comparator.<Member, Table>comparing(
              member -> member instanceof Field field ? field.table() : null,
              Comparator.nullsLast(Comparator.naturalOrder()))
          .thenComparingInt(Member::address)
          .thenComparingInt(member -> member instanceof Field field ? field.wire().bit() : 0)
          .thenComparing(Member::name);

  /** Returns the members in the order of all output. */
  public List<Member> sorted() {
    return members.stream().sorted(BY_PLACE).toList();
  }

  /** Returns the first address after all members. */
  public long extent() {
    return members.stream().mapToLong(Member::end).max().orElse(0);
  }

  /** Returns the {@link #extent} with the whole last stride of each repeated block. */
  public long reach() {
    return members.stream()
        .mapToLong(member -> member instanceof Nested nested ? nested.reach() : member.end())
        .max()
        .orElse(0);
  }

  public boolean holdsCounted() {
    return members.stream()
        .anyMatch(
            member ->
                member instanceof Nested nested
                    && (nested.isCounted() || nested.structure().holdsCounted()));
  }

  /** Returns the fields that there are once every repetition is laid out. */
  public double size() {
    return members.stream()
        .mapToDouble(
            member ->
                member instanceof Nested nested ? nested.count() * nested.structure().size() : 1)
        .sum();
  }
}
