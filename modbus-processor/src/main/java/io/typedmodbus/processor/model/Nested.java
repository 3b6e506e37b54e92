package io.typedmodbus.processor.model;

/**
 * A block, once or repeated. Where its address or stride follows from counts, it is that at the
 * greatest.
 *
 * @param after the block at whose end {@code offset} begins, or empty
 * @param packed whether the stride follows from the counts inside
 * @param byLength whether {@code countFrom} holds a length
 */
public record Nested(
    Property property,
    int address,
    Structure structure,
    Holder holder,
    int count,
    int stride,
    String countFrom,
    boolean byLength,
    boolean packed,
    String after,
    int offset)
    implements Member {
  public enum Holder {
    SINGLE,
    LIST,
    ARRAY
  }

  public boolean isCounted() {
    return !countFrom.isEmpty();
  }

  /** Returns whether an address in it may follow from a count. */
  public boolean moves() {
    return packed || !after.isEmpty();
  }

  public Nested placedAt(int start) {
    return new Nested(
        property, start, structure, holder, count, stride, countFrom, byLength, packed, after,
        offset);
  }

  /** Returns where a block after it begins, which leaves room for the whole last stride. */
  public long reach() {
    return address + (repeats() ? (long) count * stride : structure.reach());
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
