package io.typedmodbus.slave;

import java.util.Objects;

/**
 * The addresses of one request, with their values in the slave's own buffer. It is valid only
 * during the call that it is passed to. Indexes count from 0 at {@link #address}.
 */
public abstract class Span {
  byte[] bytes = {};

  /** The position of index 0 in the bytes, counted in bytes for registers and in bits for bits. */
  int origin;

  private int address;
  private int count;

  Span() {}

  /** Returns the first address. */
  public final int address() {
    return address;
  }

  /** Returns the number of addresses. */
  public final int count() {
    return count;
  }

  final void cover(byte[] buffer, int position, int firstAddress, int addresses) {
    bytes = buffer;
    origin = position;
    address = firstAddress;
    count = addresses;
  }

  /** Moves this view to other addresses of the same request. */
  final void narrow(int firstAddress, int addresses) {
    cover(bytes, origin + (firstAddress - address) * stride(), firstAddress, addresses);
  }

  abstract int stride();

  final int positionOf(int index) {
    return origin + Objects.checkIndex(index, count) * stride();
  }
}
