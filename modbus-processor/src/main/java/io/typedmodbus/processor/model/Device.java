package io.typedmodbus.processor.model;

import static java.util.Objects.requireNonNull;

import com.palantir.javapoet.ClassName;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;

/**
 * An annotated class, as plain data.
 *
 * @param madeFrom the {@link Facts} of its superclasses and blocks
 */
public record Device(
    TypeElement element, Settings settings, Structure root, List<ClassName> madeFrom) {
  /** Returns a generated class's name: for Outer.Meter and "Proxy", Outer_MeterProxy. */
  public ClassName generated(String suffix) {
    return ClassName.get(
        root.type().packageName(), String.join("_", root.type().simpleNames()) + suffix);
  }

  public boolean isPublic() {
    return isPublic(element);
  }

  private static boolean isPublic(Element element) {
    return element instanceof PackageElement
        || (element.getModifiers().contains(Modifier.PUBLIC)
            && isPublic(requireNonNull(element.getEnclosingElement())));
  }
}
