package io.typedmodbus.processor.read;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/**
 * One of our annotations on an element. It reads mirrors, which unlike {@code getAnnotation} tell a
 * stated value from a default, and survive a constant that does not exist yet.
 */
final class Attributes {
  /** A value is missing because the compiler could not resolve it. */
  static final class UnresolvedException extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private static final String PACKAGE = "io.typedmodbus.annotation.";

  private final AnnotationMirror mirror;
  private final Map<String, Object> stated = new TreeMap<>();

  private Attributes(AnnotationMirror mirror) {
    this.mirror = mirror;
    mirror
        .getElementValues()
        .forEach((name, value) -> stated.put(name.getSimpleName().toString(), value.getValue()));
  }

  static List<Attributes> on(Element element) {
    return element.getAnnotationMirrors().stream()
        .filter(mirror -> nameOf(mirror).startsWith(PACKAGE))
        .map(Attributes::new)
        .toList();
  }

  static @Nullable Attributes find(Element element, String simpleName) {
    return on(element).stream()
        .filter(each -> each.annotation().equals(simpleName))
        .findFirst()
        .orElse(null);
  }

  /** Returns an annotation of a class and its superclasses, each attribute from the nearest. */
  static @Nullable Attributes inherited(List<TypeElement> lineage, String simpleName) {
    Attributes merged = null;
    for (TypeElement type : lineage) {
      Attributes own = find(type, simpleName);
      if (merged == null) {
        merged = own;
      } else if (own != null) {
        own.stated.forEach(merged.stated::putIfAbsent);
      }
    }
    return merged;
  }

  static String nameOf(AnnotationMirror mirror) {
    return ((TypeElement) mirror.getAnnotationType().asElement()).getQualifiedName().toString();
  }

  String annotation() {
    return nameOf(mirror).substring(PACKAGE.length());
  }

  /** Returns text that changes with any stated value. */
  String summary() {
    return annotation() + stated;
  }

  boolean states(String name) {
    return stated.containsKey(name);
  }

  int integer(String name) {
    return get(name, Number.class).intValue();
  }

  long longInteger(String name) {
    return get(name, Number.class).longValue();
  }

  /** Takes 0.1f for the 0.1 that its author meant, and not for 0.10000000149. */
  double decimal(String name) {
    double value = get(name, Number.class).doubleValue();
    if ((float) value != value || !Double.isFinite(value) || value == Math.rint(value)) {
      return value;
    }
    // A longer one is a binary fraction such as 1.0 / (1 << 24), and meant exactly.
    BigDecimal asFloat = new BigDecimal(Float.toString((float) value));
    return asFloat.precision() <= 6 ? asFloat.doubleValue() : value;
  }

  boolean flag(String name) {
    return get(name, Boolean.class);
  }

  String text(String name) {
    String text = get(name, String.class);
    if (text.equals("<error>")) {
      throw new UnresolvedException();
    }
    return text;
  }

  <E extends Enum<E>> E constant(String name, Class<E> type) {
    return Enum.valueOf(type, get(name, VariableElement.class).getSimpleName().toString());
  }

  TypeMirror type(String name) {
    TypeMirror type = get(name, TypeMirror.class);
    if (type.getKind() == TypeKind.ERROR) {
      throw new UnresolvedException();
    }
    return type;
  }

  List<Long> longs(String name) {
    return elements(name).map(value -> cast(value, Number.class).longValue()).toList();
  }

  List<Attributes> nested(String name) {
    return elements(name)
        .map(value -> new Attributes(cast(value, AnnotationMirror.class)))
        .toList();
  }

  /** The Eclipse compiler gives a lone value, written without braces, as it stands. */
  private Stream<Object> elements(String name) {
    Object value = stated.getOrDefault(name, List.of());
    return value instanceof List<?> list
        ? list.stream().map(each -> ((AnnotationValue) each).getValue())
        : Stream.of(value);
  }

  private <T> T get(String name, Class<T> type) {
    return cast(states(name) ? stated.get(name) : defaultOf(name), type);
  }

  private @Nullable Object defaultOf(String name) {
    for (Element member : mirror.getAnnotationType().asElement().getEnclosedElements()) {
      if (member instanceof ExecutableElement method
          && method.getSimpleName().contentEquals(name)
          && method.getDefaultValue() != null) {
        return method.getDefaultValue().getValue();
      }
    }
    return null;
  }

  private static <T> T cast(@Nullable Object value, Class<T> type) {
    if (!type.isInstance(value)) {
      throw new UnresolvedException();
    }
    return type.cast(value);
  }
}
