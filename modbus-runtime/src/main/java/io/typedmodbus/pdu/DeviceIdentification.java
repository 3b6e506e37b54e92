package io.typedmodbus.pdu;

import io.typedmodbus.pdu.internal.Bytes;
import io.typedmodbus.pdu.internal.Check;
import io.typedmodbus.pdu.internal.Functions;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The objects of function 0x2B/0x0E, by id: 0 to 2 are basic, up to 0x7F regular, and the rest
 * extended. Text is UTF-8. Immutable.
 */
public final class DeviceIdentification {
  // What a reply has left after its header and one object's id and length.
  private static final int MAX_OBJECT = Functions.MAX_PDU - 9;

  private final SortedMap<Integer, byte[]> objects;
  private final OptionalInt nextObjectId;

  private DeviceIdentification(SortedMap<Integer, byte[]> objects, OptionalInt nextObjectId) {
    this.objects = objects;
    this.nextObjectId = nextObjectId;
  }

  /** Returns the three objects that every identifiable device has. */
  public static DeviceIdentification of(String vendorName, String productCode, String revision) {
    return new DeviceIdentification(new TreeMap<>(), OptionalInt.empty())
        .with(0, vendorName)
        .with(1, productCode)
        .with(2, revision);
  }

  static DeviceIdentification decode(byte[] pdu, int at, int length) {
    TreeMap<Integer, byte[]> objects = new TreeMap<>();
    for (int position = at + 7; position < at + length; ) {
      int end = position + 2 + Bytes.u8(pdu, position + 1);
      objects.put(Bytes.u8(pdu, position), Arrays.copyOfRange(pdu, position + 2, end));
      position = end;
    }
    return new DeviceIdentification(
        objects, pdu[at + 4] == 0 ? OptionalInt.empty() : OptionalInt.of(Bytes.u8(pdu, at + 5)));
  }

  /** Returns a copy with an object, 0 to 255, of at most 244 bytes. */
  public DeviceIdentification with(int id, String text) {
    return with(id, text.getBytes(StandardCharsets.UTF_8));
  }

  /** Returns a copy with an object, 0 to 255, of at most 244 bytes. */
  public DeviceIdentification with(int id, byte[] value) {
    Check.range("the length of an identification object", value.length, 0, MAX_OBJECT);
    TreeMap<Integer, byte[]> copy = new TreeMap<>(objects);
    copy.put(Check.range("the object id", id, 0, 255), value.clone());
    return new DeviceIdentification(copy, nextObjectId);
  }

  /** Returns these objects together with those of the reply that continues them. */
  public DeviceIdentification followedBy(DeviceIdentification rest) {
    TreeMap<Integer, byte[]> all = new TreeMap<>(objects);
    all.putAll(rest.objects);
    return new DeviceIdentification(all, rest.nextObjectId);
  }

  /** Returns the object to ask for next, if the device has more than this reply held. */
  public OptionalInt nextObjectId() {
    return nextObjectId;
  }

  /** Returns the ids of the objects, ascending. */
  public List<Integer> ids() {
    return List.copyOf(objects.keySet());
  }

  /** Returns an object's bytes. */
  public Optional<byte[]> bytes(int id) {
    return Optional.ofNullable(objects.get(id)).map(byte[]::clone);
  }

  /** Returns an object as text. */
  public Optional<String> text(int id) {
    return bytes(id).map(value -> new String(value, StandardCharsets.UTF_8));
  }

  /** Returns object 0, or an empty string. */
  public String vendorName() {
    return text(0).orElse("");
  }

  /** Returns object 1, or an empty string. */
  public String productCode() {
    return text(1).orElse("");
  }

  /** Returns object 2, or an empty string. */
  public String revision() {
    return text(2).orElse("");
  }

  @Override
  public String toString() {
    return ids().stream().map(id -> id + "=" + text(id).orElse("")).toList().toString();
  }
}
