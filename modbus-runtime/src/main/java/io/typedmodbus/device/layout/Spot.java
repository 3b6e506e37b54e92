package io.typedmodbus.device.layout;

/**
 * Where a block begins.
 *
 * @param moves whether that follows from a count
 * @param measured whether another address follows from its extent
 * @param beyond whether it lies in a repetition that takes no room, being beyond such a count
 */
record Spot(int offset, boolean moves, boolean measured, boolean beyond) {
  static final Spot ROOT = new Spot(0, false, false, false);
}
