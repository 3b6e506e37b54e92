package io.typedmodbus.processor.model;

import javax.lang.model.element.Element;

/** A mapped field or a nested block. */
public sealed interface Member permits Field, Nested {
  Property property();

  /** Returns the wire address, counted from the start of the enclosing block. */
  int address();

  long end();

  boolean isReadable();

  boolean isWritable();

  default String name() {
    return property().name();
  }

  default Element element() {
    return property().element();
  }
}
