package io.typedmodbus.value;

import io.typedmodbus.ForGeneratedCode;

/**
 * Reaches members of a class by their index, from {@code from} up to {@code to}.
 *
 * @param <S> the class
 */
@ForGeneratedCode
public abstract class Binding<S> {
  /** Creates a binding. */
  protected Binding() {}

  /** Copies members into their slots. */
  public abstract void get(S model, int from, int to, Slots slots);

  /** Copies slots into their members. A record has none that can be set. */
  public void set(S model, int from, int to, Slots slots) {}
}
