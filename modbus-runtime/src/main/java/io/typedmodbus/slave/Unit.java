package io.typedmodbus.slave;

import io.typedmodbus.internal.Monitor;
import io.typedmodbus.pdu.VendorFunction;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One served unit id: its handler, which is of whole PDUs if {@link #raw} is set. */
final class Unit {
  static final int ANY = -1;

  final int id;
  final SlaveHandler handler;
  final @Nullable PduHandler raw;
  final Diagnostics diagnostics;
  final List<VendorFunction> vendorFunctions;

  Unit(int id, SlaveHandler handler, @Nullable PduHandler raw, Monitor monitor) {
    this.id = id;
    this.handler = handler;
    this.raw = raw;
    this.diagnostics = new Diagnostics(monitor);
    this.vendorFunctions = List.copyOf(handler.vendorFunctions());
  }
}
