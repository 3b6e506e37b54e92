package io.typedmodbus.slave;

import java.util.Optional;

/** Answers whole PDUs for a unit, unchecked: to forward them, say. Called on several threads. */
@FunctionalInterface
public interface PduHandler {
  /**
   * Returns the response to a request, both from the function code on, or nothing to stay silent.
   * It may throw a {@link Refusal}.
   */
  Optional<byte[]> answer(byte[] request);
}
