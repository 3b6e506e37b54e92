package io.typedmodbus.processor.model;

/** A block, once or repeated. */
public record Nested(
    Property property,
    int address,
    Structure structure,
    Holder holder,
    int count,
    int stride,
    String countFrom)
    implements Member {
  public enum Holder {
    SINGLE,
    LIST,
    ARRAY
  }

  public boolean repeats() {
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
