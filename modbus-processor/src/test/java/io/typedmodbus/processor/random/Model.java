package io.typedmodbus.processor.random;

import java.util.List;

/** A device's source and its fields, each scale factor and count before what it governs. */
record Model(long seed, String source, List<Leaf> leaves, int base, int maxRegisters) {
  static String name(long seed) {
    return "M" + seed;
  }

  int size() {
    return leaves.stream().mapToInt(Leaf::end).max().orElseThrow() + 8;
  }
}
