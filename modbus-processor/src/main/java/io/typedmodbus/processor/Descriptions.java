package io.typedmodbus.processor;

import io.typedmodbus.annotation.Endianness;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;

/**
 * Turns a user's Javadoc into plain text, and plain text into Javadoc that shows just that text.
 */
final class Descriptions {
  private static final Pattern BLOCK_TAG = Pattern.compile("(?m)^\\s*@\\w");
  private static final Pattern MARKUP =
      Pattern.compile(
          "\\{@\\w+\\s+#?([^{}]*)}|</?(?:p|br|ul|ol|li|(b|i|em|strong|code|sub|sup))\\s*/?>|&(lt|gt|amp|quot|deg|nbsp);");
  private static final Map<String, String> ENTITIES =
      Map.of("lt", "<", "gt", ">", "amp", "&", "quot", "\"", "deg", "°", "nbsp", " ");
  private static final int LINE = 88;

  private Descriptions() {}

  static String of(Elements elements, Element element) {
    return plain(Objects.requireNonNullElse(elements.getDocComment(element), ""));
  }

  /** A component is documented by a tag of its record. */
  static String ofComponent(Elements elements, TypeElement record, Element component) {
    String comment = Objects.requireNonNullElse(elements.getDocComment(record), "");
    Matcher tag =
        Pattern.compile(
                "(?m)^\\s*@param\\s+" + Pattern.quote(component.getSimpleName().toString()) + "\\s")
            .matcher(comment);
    return tag.find() ? plain(comment.substring(tag.end())) : of(elements, component);
  }

  private static String plain(String comment) {
    Matcher firstTag = BLOCK_TAG.matcher(comment);
    String main = firstTag.find() ? comment.substring(0, firstTag.start()) : comment;
    return oneLine(
        MARKUP.matcher(main).replaceAll(match -> Matcher.quoteReplacement(textOf(match))));
  }

  private static String textOf(MatchResult markup) {
    if (markup.group(1) != null) {
      return markup.group(1);
    }
    return markup.group(2) != null
        ? ""
        : markup.group(3) == null ? " " : ENTITIES.getOrDefault(markup.group(3), "");
  }

  static String sentence(String text) {
    return text.isEmpty() || text.matches(".*[.!?]") ? text : text + ".";
  }

  static String oneLine(String text) {
    return text.replaceAll("[\\s\\p{Cc}\\p{Zl}\\p{Zp}]+", " ").strip();
  }

  /** Returns wrapped Javadoc, in which nothing of the text can end the comment or be markup. */
  static String toJavadoc(String text) {
    StringBuilder javadoc = new StringBuilder();
    int lineStart = 0;
    for (String word : oneLine(text).split(" ", -1)) {
      String escaped =
          word.codePoints().mapToObj(Descriptions::escape).collect(Collectors.joining());
      if (javadoc.length() > lineStart && javadoc.length() - lineStart + escaped.length() >= LINE) {
        lineStart = javadoc.append('\n').length();
      }
      javadoc.append(javadoc.length() > lineStart ? " " : "").append(escaped);
    }
    return javadoc + "\n";
  }

  private static String escape(int character) {
    return switch (character) {
      case '<' -> "&lt;";
      case '>' -> "&gt;";
      case '&' -> "&amp;";
      case '*', '@', '\\', '{', '}' -> "&#" + character + ";";
      default -> Character.toString(character);
    };
  }

  /** Returns the Javadoc of a point or a method: a lead, the user's description, and the facts. */
  static String of(Entry entry, String lead) {
    String description = entry.member().property().description();
    String name = entry.path().replace("[]", "[i]");
    String summary = lead + name + (description.isEmpty() ? "." : ": " + sentence(description));
    return toJavadoc(summary) + "\n<p>" + toJavadoc(facts(entry));
  }

  private static String facts(Entry entry) {
    String repeats =
        entry.strides().stream()
            .map(
                stride ->
                    ", plus "
                        + stride
                        + " for each step of "
                        + (entry.strides().size() == 1 ? "the" : "an")
                        + " index")
            .collect(Collectors.joining());
    if (!(entry.member() instanceof Field field)) {
      return "A block at offset " + entry.address() + repeats + ".";
    }
    int last = entry.address() + field.width() - 1;
    Table table = field.table();
    List<String> facts = new ArrayList<>();
    facts.add(
        Names.capitalize(table.label)
            + (field.width() == 1
                ? " " + entry.address() + " (" + table.modicon(last)
                : "s "
                    + entry.address()
                    + ".."
                    + last
                    + " ("
                    + table.modicon(entry.address())
                    + ".."
                    + table.modicon(last))
            + ")"
            + repeats);
    WireFormat wire = field.wire();
    if (!table.holdsBits()) {
      facts.add(
          field.typeLabel()
              + (wire.codec() != null
                      || (field.granule() == 1 && wire.order() == Endianness.BIG_ENDIAN)
                  ? ""
                  : " " + wire.order()));
    }
    addIf(facts, wire.scale() != 1, () -> "times " + Names.number(wire.scale()));
    addIf(
        facts,
        !field.scaleFactor().isEmpty(),
        () -> "times 10 to the power of " + field.scaleFactor());
    addIf(facts, wire.offset() != 0, () -> "plus " + Names.number(wire.offset()));
    addIf(facts, !field.unit().isEmpty(), () -> "in " + field.unit());
    addIf(facts, Double.isFinite(wire.min()), () -> "at least " + Names.number(wire.min()));
    addIf(facts, Double.isFinite(wire.max()), () -> "at most " + Names.number(wire.max()));
    addIf(
        facts,
        !wire.absent().isEmpty(),
        () ->
            (field.java().primitive()
                    ? "NaN"
                    : field.java().wrapper().name().endsWith("OPTIONAL") ? "empty" : "null")
                + " when absent");
    return String.join(", ", facts) + ".";
  }

  private static void addIf(List<String> facts, boolean applies, Supplier<String> fact) {
    if (applies) {
      facts.add(fact.get());
    }
  }
}
