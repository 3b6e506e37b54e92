package io.typedmodbus.processor.check;

import io.typedmodbus.processor.model.Field;
import java.util.List;
import java.util.Set;

/** Checks a field whose registers do not simply follow each other, one to an address. */
record SpreadChecks(Field field, Problems problems) {
  /** Returns whether the field's addresses are known. */
  boolean check() {
    int before = problems.count();
    List<Integer> next = field.nextAddresses();
    if (field.enron() && (field.granuleRegisters() % 2 != 0 || !next.isEmpty())) {
      contradiction(
          "lies in Enron registers, where each address holds 32 bits",
          "Give it a type of 32 or 64 bits and no nextAddr, or correct the range");
    } else if (!next.isEmpty()) {
      checkNext(next);
    }
    return problems.count() == before;
  }

  private void checkNext(List<Integer> next) {
    if (!field.wire().isNumber()
        || field.java().isSequence()
        || field.wire().bit() >= 0
        || field.alias()
        || field.registers() == 1) {
      contradiction(
          "has nextAddr, which is for one whole number of several registers that is no alias",
          "Remove nextAddr");
    } else if (next.size() != field.registers() - 1
        || next.contains(field.address())
        || Set.copyOf(next).size() < next.size()) {
      contradiction(
          "takes " + field.registers() + " registers",
          "Give nextAddr "
              + (field.registers() - 1)
              + " other address"
              + (field.registers() > 2 ? "es" : ""));
    } else if (field.isWritable()) {
      contradiction(
          "has registers that lie apart, and would be written one at a time, with a wrong value in"
              + " between",
          "Remove access, which makes it read-only");
    }
  }

  private void contradiction(String cause, String fix) {
    problems.add(field.element(), Problem.CONTRADICTION, "'" + field.name() + "' " + cause, fix);
  }
}
