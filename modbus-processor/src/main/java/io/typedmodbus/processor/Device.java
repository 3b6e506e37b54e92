package io.typedmodbus.processor;

import com.palantir.javapoet.ClassName;
import javax.lang.model.element.TypeElement;

/** An annotated class, as plain data. */
record Device(TypeElement element, Settings settings, Structure root) {
  /** Returns a generated class's name: for Outer.Meter and "Proxy", Outer_MeterProxy. */
  ClassName generated(String suffix) {
    return ClassName.get(
        root.type().packageName(), String.join("_", root.type().simpleNames()) + suffix);
  }

  boolean isPublic() {
    return Visibility.isPublic(element);
  }
}
