package io.typedmodbus.processor.read;

import io.typedmodbus.processor.check.Problem;
import io.typedmodbus.processor.check.Problems;
import io.typedmodbus.processor.model.Member;
import io.typedmodbus.processor.model.Nested;
import io.typedmodbus.processor.model.Property;
import io.typedmodbus.processor.model.Structure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import org.jspecify.annotations.Nullable;

/** Reads where a {@code Block} lies and how it repeats. */
final class BlockReader {
  private final Problems problems;

  BlockReader(Problems problems) {
    this.problems = problems;
  }

  /** Returns null, after saying why, if the block's place cannot be told. */
  @Nullable Nested read(
      Property property, Nested.Holder holder, Structure structure, Attributes block) {
    Element element = property.element();
    int before = problems.count();
    int offset = problems.inRange(element, "offset", block.integer("offset"), 0, 0xFFFF);
    if (!block.states("offset") && block.text("after").isEmpty()) {
      problems.add(
          element,
          Problem.CONTRADICTION,
          "'" + property.name() + "' has no place",
          "Set offset, or after to the block before it");
    }
    boolean byLength = !block.text("lengthFrom").isEmpty();
    if (byLength && !block.text("countFrom").isEmpty()) {
      problems.add(
          element,
          Problem.CONTRADICTION,
          "'" + property.name() + "' has both countFrom and lengthFrom",
          "Keep one");
    }
    int count = count(property, holder, block);
    String counter = block.text(byLength ? "lengthFrom" : "countFrom");
    boolean packed = !counter.isEmpty() && !block.states("stride") && structure.holdsCounted();
    int stride =
        block.states("stride")
            ? problems.inRange(element, "stride", block.integer("stride"), 1, 0xFFFF)
            : (int) Math.min(packed ? structure.reach() : structure.extent(), 0x10000);
    return problems.count() > before
        ? null
        : new Nested(
            property,
            offset,
            structure,
            holder,
            count,
            stride,
            counter,
            byLength,
            packed,
            block.text("after"),
            offset);
  }

  private int count(Property property, Nested.Holder holder, Attributes block) {
    if (holder == Nested.Holder.SINGLE) {
      if (Stream.of("count", "stride", "countFrom", "lengthFrom").anyMatch(block::states)) {
        problems.add(
            property.element(),
            Problem.CONTRADICTION,
            "'" + property.name() + "' is one block, but has attributes of a repeated one",
            "Make it an array or a List, or remove count, stride, countFrom and lengthFrom");
      }
      return 1;
    }
    if (!block.states("count")) {
      problems.add(
          property.element(),
          Problem.LENGTH_NEEDED,
          property.name(),
          "count to the number of repetitions; with countFrom or lengthFrom, to the most that there"
              + " can be");
      return 1;
    }
    return problems.inRange(property.element(), "count", block.integer("count"), 1, 0x10000);
  }

  /** Gives each block that lies after another its address, and leaves out those that get none. */
  List<Member> placeFollowers(List<Member> members, Set<String> broken) {
    Map<String, Nested> placed = new HashMap<>();
    for (int before = -1; before < placed.size(); ) {
      before = placed.size();
      for (Member member : members) {
        if (member instanceof Nested block && !placed.containsKey(block.name())) {
          Nested previous = placed.get(block.after());
          if (block.after().isEmpty() || previous != null) {
            placed.put(
                block.name(),
                previous == null
                    ? block
                    : block.placedAt((int) Math.min(previous.reach() + block.offset(), 0x10000)));
          }
        }
      }
    }
    List<Member> sound = new ArrayList<>();
    for (Member member : members) {
      Member found =
          member instanceof Nested block && !block.after().isEmpty()
              ? placed.get(block.name())
              : member;
      if (found != null) {
        sound.add(found);
      } else if (broken.isEmpty()) {
        problems.add(member.element(), Problem.UNKNOWN_BLOCK, ((Nested) member).after());
      }
    }
    return sound;
  }
}
