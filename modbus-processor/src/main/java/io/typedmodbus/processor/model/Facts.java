package io.typedmodbus.processor.model;

import com.palantir.javapoet.ClassName;
import javax.annotation.processing.ProcessingEnvironment;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.util.Elements;
import java.util.SortedMap;

/**
 * What a build cannot see of a mapped class in its class file: the Javadoc, and under Gradle the
 * private members and their order. It is generated beside the class, and devices that use the class
 * refer to it, so that a change has them generated again.
 *
 * @param descriptions by the name of their constant
 */
public record Facts(ClassName name, String fingerprint, SortedMap<String, String> descriptions) {
  public static ClassName nameFor(TypeElement type) {
    ClassName owner = ClassName.get(type);
    return ClassName.get(owner.packageName(), String.join("_", owner.simpleNames()) + "_Facts");
  }

  public static String constantFor(Element member) {
    return "about_" + member.getSimpleName();
  }
}
