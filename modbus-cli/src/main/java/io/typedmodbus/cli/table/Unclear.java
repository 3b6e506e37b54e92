package io.typedmodbus.cli.table;

/** Why a row cannot become a field. */
final class Unclear extends RuntimeException {
  private static final long serialVersionUID = 1;

  Unclear(String reason) {
    super(reason, null, false, false);
  }
}
