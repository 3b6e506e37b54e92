package io.typedmodbus.processor.model;

import com.palantir.javapoet.ClassName;
import java.util.SortedMap;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;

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
