package io.typedmodbus.processor;

import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The four address spaces, named as in the runtime. */
enum Table {
  COILS("Coil", "coil", 0),
  DISCRETE_INPUTS("DiscreteInput", "discrete input", 1),
  HOLDING_REGISTERS("HoldingRegister", "holding register", 4),
  INPUT_REGISTERS("InputRegister", "input register", 3);

  final String annotation;
  final String label;
  final int modiconDigit;

  Table(String annotation, String label, int modiconDigit) {
    this.annotation = annotation;
    this.label = label;
    this.modiconDigit = modiconDigit;
  }

  static @Nullable Table ofAnnotation(String simpleName) {
    return Arrays.stream(values())
        .filter(table -> table.annotation.equals(simpleName))
        .findFirst()
        .orElse(null);
  }

  boolean holdsBits() {
    return this == COILS || this == DISCRETE_INPUTS;
  }

  boolean isWritable() {
    return this == COILS || this == HOLDING_REGISTERS;
  }

  String modicon(int address) {
    return modiconDigit + String.format(Locale.ROOT, address < 9999 ? "%04d" : "%05d", address + 1);
  }
}
