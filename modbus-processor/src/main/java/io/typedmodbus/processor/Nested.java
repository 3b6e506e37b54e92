package io.typedmodbus.processor;

/** A block, once or repeated. */
record Nested(
    Property property,
    int address,
    Structure structure,
    Holder holder,
    int count,
    int stride,
    String countFrom)
    implements Member {
  enum Holder {
    SINGLE,
    LIST,
    ARRAY
  }

  boolean repeats() {
    return holder != Holder.SINGLE;
  }

  @Override
  public long end() {
    return address + (count - 1L) * stride + structure.extent();
  }

  @Override
  public boolean isReadable() {
    return true;
  }

  @Override
  public boolean isWritable() {
    return structure.members().stream().anyMatch(Member::isWritable);
  }
}
