package io.typedmodbus.processor.random;

import io.typedmodbus.annotation.Code;
import io.typedmodbus.annotation.Fallback;

/** The enums of all models. They are compiled with the test, so that it can name the constants. */
public final class Enums {
  private Enums() {}

  public enum Ordinal {
    A,
    B,
    C
  }

  public enum Coded {
    @Code(0)
    A,
    @Code(3)
    B,
    @Code(14)
    C
  }

  public enum Lenient {
    @Code(1)
    A,
    @Code(9)
    B,
    @Fallback
    OTHER
  }
}
