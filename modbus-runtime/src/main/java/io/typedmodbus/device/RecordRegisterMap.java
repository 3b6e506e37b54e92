package io.typedmodbus.device;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.ForGeneratedCode;
import java.util.function.UnaryOperator;

/**
 * The register map of a record, which every change replaces whole.
 *
 * @param <M> the device's record
 */
public abstract class RecordRegisterMap<M> extends RegisterMap<M> {
  /** Creates a map whose addresses all begin at {@code baseAddress}. */
  @ForGeneratedCode
  protected RecordRegisterMap(Layout<M> layout, M model, int baseAddress) {
    super(layout, model, baseAddress);
  }

  /** Returns the record that is being served. */
  public final M get() {
    return read(current -> current);
  }

  /** Serves another record. Listeners hear only of masters' writes. */
  public final void set(M next) {
    update(current -> next);
  }

  /** Replaces the record with one made from it, atomically against requests. */
  public final void update(UnaryOperator<M> change) {
    synchronized (lock) {
      model = requireNonNull(change.apply(model), "the record to serve");
      updated();
    }
  }
}
