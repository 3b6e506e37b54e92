package io.typedmodbus.slave;

import io.typedmodbus.frame.FrameParser;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.line.Monitor;
import io.typedmodbus.pdu.VendorFunction;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What all connections of one slave share. */
record Service(
    Framing framing,
    boolean bus,
    UnitTable units,
    List<VendorFunction> vendorFunctions,
    int unknownUnitCode,
    boolean readOnly,
    @Nullable Function<? super RequestInfo, Verdict> before,
    @Nullable BiConsumer<? super RequestInfo, ? super Verdict> after,
    Monitor monitor) {

  FrameParser newParser() {
    return FrameParser.forRequests(framing, vendorFunctions.toArray(VendorFunction[]::new));
  }
}
