package io.typedmodbus.processor.read;

import io.typedmodbus.processor.model.Names;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;

/** Turns a user's Javadoc into plain text. */
final class Comments {
  private static final Pattern BLOCK_TAG = Pattern.compile("(?m)^\\s*@\\w");
  private static final Pattern MARKUP =
      Pattern.compile(
          "\\{@\\w+\\s+#?([^{}]*)}|</?(?:p|br|ul|ol|li|(b|i|em|strong|code|sub|sup))\\s*/?>|&(lt|gt|amp|quot|deg|nbsp);");
  private static final Map<String, String> ENTITIES =
      Map.of("lt", "<", "gt", ">", "amp", "&", "quot", "\"", "deg", "°", "nbsp", " ");

  private Comments() {}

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
    return Names.oneLine(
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
}
