package io.typedmodbus.processor;

import javax.lang.model.element.Element;

/** A mapped field or a nested block. */
sealed interface Member permits Field, Nested {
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
