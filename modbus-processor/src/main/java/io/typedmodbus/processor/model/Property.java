package io.typedmodbus.processor.model;

import com.palantir.javapoet.TypeName;
import javax.lang.model.element.Element;
import org.jspecify.annotations.Nullable;

/**
 * A member as Java sees it.
 *
 * @param getter what follows the dot to get it: "voltage" or "getVoltage()"
 * @param setter the method or field that sets it; null for a record's component or a computed value
 * @param description its Javadoc as one line of plain text
 */
public record Property(
    String name,
    Element element,
    TypeName type,
    String getter,
    @Nullable String setter,
    boolean setsField,
    boolean computed,
    String description) {}
