package io.typedmodbus.device;

/** What one read may look like: its greatest size, and what its start and end are multiples of. */
record ReadLimits(int most, int alignment) {
  int alignDown(int address) {
    return address - address % alignment;
  }

  int alignUp(int address) {
    return alignDown(address + alignment - 1);
  }

  /** Returns the size of the smallest read that covers the addresses. */
  int sizeOf(int start, int end) {
    return alignUp(end) - alignDown(start);
  }

  boolean fits(int start, int end) {
    return sizeOf(start, end) <= most;
  }
}
