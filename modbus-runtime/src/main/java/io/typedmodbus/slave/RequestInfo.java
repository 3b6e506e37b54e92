package io.typedmodbus.slave;

import io.typedmodbus.pdu.Table;
import io.typedmodbus.pdu.internal.Bytes;
import io.typedmodbus.pdu.internal.Functions;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A request as the hooks see it, before it has been checked. Immutable. */
public final class RequestInfo {
  private final int unit;
  private final byte[] pdu;
  private final boolean write;
  private final boolean broadcast;
  private final String peer;
  private final @Nullable String role;

  RequestInfo(
      int unit, byte[] pdu, boolean write, boolean broadcast, String peer, @Nullable String role) {
    this.unit = unit;
    this.pdu = pdu;
    this.write = write;
    this.broadcast = broadcast;
    this.peer = peer;
    this.role = role;
  }

  /**
   * Returns the id of the unit that is to carry the request out. That is its own id also when it
   * was reached by broadcast, or as unit 0 or 255 on TCP.
   */
  public int unit() {
    return unit;
  }

  /** Returns the function code. */
  public int function() {
    return Bytes.u8(pdu, 0);
  }

  /** Returns whether the request may change something; an unknown function may. */
  public boolean isWrite() {
    return write;
  }

  /** Returns whether the request went to all units. The hooks then see it once for each. */
  public boolean isBroadcast() {
    return broadcast;
  }

  /** Returns the table, for a function that addresses one. */
  public Optional<Table> table() {
    return Optional.ofNullable(Functions.tableOf(function()));
  }

  /**
   * Returns the first address in the {@link #table}, or 0. For function 0x17, that of the write.
   */
  public int address() {
    return word(isReadAndWrite() ? 5 : 1);
  }

  /** Returns the number of addresses, or 0. For function 0x17, that of the write. */
  public int count() {
    return switch (function()) {
      case Functions.WRITE_SINGLE_COIL,
          Functions.WRITE_SINGLE_REGISTER,
          Functions.MASK_WRITE_REGISTER ->
          1;
      default -> word(isReadAndWrite() ? 7 : 3);
    };
  }

  /** Returns whether the request reads or writes any address from {@code first} to {@code last}. */
  public boolean touches(Table table, int first, int last) {
    return table == Functions.tableOf(function())
        && ((address() <= last && first < address() + count())
            || (isReadAndWrite() && word(1) <= last && first < word(1) + word(3)));
  }

  private boolean isReadAndWrite() {
    return function() == Functions.READ_WRITE_MULTIPLE_REGISTERS;
  }

  private int word(int at) {
    return table().isPresent() && pdu.length >= at + 2 ? Bytes.u16(pdu, at) : 0;
  }

  /** Returns a copy of the PDU, from the function code on. */
  public byte[] pdu() {
    return pdu.clone();
  }

  /** Returns the master's address and port, or the name of the link. */
  public String peer() {
    return peer;
  }

  /** Returns the role in the master's TLS certificate. */
  public Optional<String> role() {
    return Optional.ofNullable(role);
  }

  @Override
  public String toString() {
    return "function 0x"
        + Bytes.hex(function())
        + table().map(table -> " on " + table.describe(address(), Math.max(1, count()))).orElse("")
        + " of unit "
        + unit
        + " from "
        + peer;
  }
}
