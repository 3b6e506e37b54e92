package io.typedmodbus.device;

import io.typedmodbus.ForGeneratedCode;
import java.util.function.Consumer;

/**
 * The register map of a class. Its lock is the served object's own monitor, so that object's {@code
 * synchronized} methods are atomic against requests too.
 *
 * @param <M> the device's class
 */
public abstract class ObjectRegisterMap<M> extends RegisterMap<M> {
  /** Creates a map whose addresses all begin at {@code baseAddress}. */
  @ForGeneratedCode
  protected ObjectRegisterMap(Layout<M> layout, M model, int baseAddress) {
    super(layout, model, baseAddress);
  }

  /** Changes the object, atomically against requests. Listeners hear only of masters' writes. */
  public final void update(Consumer<? super M> change) {
    synchronized (lock) {
      change.accept(model);
      updated();
    }
  }
}
