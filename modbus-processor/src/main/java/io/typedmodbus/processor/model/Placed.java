package io.typedmodbus.processor.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * One field at its wire address, with every repetition laid out.
 *
 * @param members the blocks that lead to the field, and then the field
 * @param continues whether it is a further register of a number whose registers lie apart
 */
public record Placed(
    String path, int address, Field field, List<Member> members, boolean continues) {
  public static List<Placed> allOf(Structure root) {
    List<Placed> all = new ArrayList<>();
    collect(root, "", 0, List.of(), all);
    all.sort(
        Comparator.<Placed, Table>comparing(placed -> placed.field.table())
            .thenComparingInt(Placed::address));
    return all;
  }

  private static void collect(
      Structure structure, String prefix, int offset, List<Member> around, List<Placed> all) {
    for (Member member : structure.members()) {
      if (offset + member.end() > 0x10000) {
        continue;
      }
      List<Member> members = Stream.concat(around.stream(), Stream.of(member)).toList();
      if (member instanceof Field field) {
        all.add(new Placed(prefix + field.name(), offset + field.address(), field, members, false));
        field
            .nextAddresses()
            .forEach(
                next ->
                    all.add(
                        new Placed(prefix + field.name(), offset + next, field, members, true)));
      } else if (member instanceof Nested nested) {
        for (int i = 0; i < nested.count(); i++) {
          collect(
              nested.structure(),
              prefix + nested.name() + (nested.repeats() ? "[" + i + "]." : "."),
              offset + nested.address() + i * nested.stride(),
              members,
              all);
        }
      }
    }
  }

  public int end() {
    return address + field.width();
  }

  public int maskAt(int register) {
    return field.maskAt(register - address);
  }

  /** Returns whether its address follows from a count. */
  public boolean moves() {
    return members.stream().anyMatch(member -> member instanceof Nested nested && nested.moves());
  }

  /**
   * Returns the member to point at where this collides with another: the first that they do not
   * share.
   */
  public Member apartFrom(Placed other) {
    String[] mine = path.split("\\.", -1);
    String[] theirs = other.path.split("\\.", -1);
    int depth = 0;
    while (depth < Math.min(mine.length, theirs.length) - 1 && mine[depth].equals(theirs[depth])) {
      depth++;
    }
    return members.get(depth);
  }
}
