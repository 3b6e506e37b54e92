package io.typedmodbus.device.remote;

import io.typedmodbus.InvalidValueException;
import io.typedmodbus.ModbusException;
import io.typedmodbus.device.layout.Group;
import io.typedmodbus.device.layout.Leaf;
import io.typedmodbus.device.layout.Node;
import io.typedmodbus.device.layout.Repeat;
import io.typedmodbus.device.layout.Run;
import io.typedmodbus.device.layout.Seat;
import io.typedmodbus.device.plan.Origin;
import io.typedmodbus.pdu.internal.Bytes;
import io.typedmodbus.value.Slots;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the registers that a proxy has read into values and objects. */
public final class Decoder {
  private Decoder() {}

  /** Returns a point's value, if the device has as many repetitions as it needs. */
  public static @Nullable Object valueOf(Node node, Image image) {
    checkExists(node, image);
    return decode(node, image);
  }

  static void checkExists(Node node, Image image) {
    Group item = node.countedItem();
    if (item != null && item.index >= countOf(item.repeat(), image)) {
      String count = countOf(item.repeat(), image) + " of " + item.repeat().path;
      throw image.origin().invalid(node, "the device counts only " + count, null);
    }
  }

  public static int countOf(Repeat repeat, Image image) {
    int most = repeat.items.size();
    int count = repeat.isCounted() ? Repeat.countOf(decode(repeat.counter(), image)) : most;
    if (count < 0 || count > most) {
      String allowed = "the model allows 0 to " + most + "; raise count in @Block";
      throw image
          .origin()
          .invalid(repeat, "it counts " + count + " repetitions, but " + allowed, null);
    }
    return count;
  }

  public static @Nullable Object decode(Node node, Image image) {
    if (node instanceof Group group) {
      return objectOf(group, image);
    }
    if (node instanceof Repeat repeat) {
      List<Object> values = new ArrayList<>();
      for (Group item : repeat.items.subList(0, countOf(repeat, image))) {
        values.add(objectOf(item, image));
      }
      return repeat.collect(values);
    }
    Leaf leaf = (Leaf) node;
    int exponent = exponentOf(leaf, image);
    int at = image.positionOf(leaf.table, leaf.address, leaf.end);
    return fieldOf(leaf, image.bytes, at, exponent, image.origin());
  }

  static @Nullable Object fieldOf(Leaf leaf, byte[] bytes, int at, int exponent, Origin origin) {
    try {
      return leaf.codec.decode(bytes, at, exponent);
    } catch (IllegalArgumentException e) {
      throw invalid(leaf, bytes, at, origin, e);
    }
  }

  private static int exponentOf(Leaf leaf, Image image) {
    if (leaf.factor == null) {
      return 0;
    }
    ModbusException doubt = image.doubtOf(leaf.factor);
    if (doubt != null) {
      throw doubt;
    }
    return Leaf.exponentOf(decode(leaf.factor, image));
  }

  private static Object objectOf(Group group, Image image) {
    Slots slots = group.structure.borrow();
    for (Run run : group.runs) {
      fill(slots, run, image);
    }
    for (Node block : group.blocks) {
      block.put(slots, decode(block, image));
    }
    for (Node blank : group.blanks) {
      blank.put(slots, null);
    }
    try {
      Object object = group.structure.maker.make(null, slots);
      if (!group.isRecord()) {
        for (Run run : group.runs) {
          set(object, run.first.seat, run.leaves.length, slots);
        }
        for (Node block : group.blocks) {
          set(object, block.seat, 1, slots);
        }
      }
      group.structure.giveBack(slots);
      return object;
    } catch (ModbusException e) {
      throw e;
    } catch (RuntimeException e) {
      throw image.origin().invalid(group, "its constructor or a setter threw " + e, e);
    }
  }

  private static void set(Object object, Seat first, int count, Slots slots) {
    first.binding().set(object, first.slot(), first.slot() + count, slots);
  }

  private static void fill(Slots slots, Run run, Image image) {
    byte[] bytes = image.bytes;
    int zero =
        image.positionOf(run.first.table, run.first.address, run.end) - 2 * run.first.address;
    for (Leaf leaf : run.leaves) {
      int exponent = leaf.factor == null ? 0 : exponentOf(leaf, image);
      try {
        leaf.codec.decodeInto(slots, leaf.slot, bytes, zero + 2 * leaf.address, exponent);
      } catch (IllegalArgumentException e) {
        throw invalid(leaf, bytes, zero + 2 * leaf.address, image.origin(), e);
      }
    }
  }

  private static InvalidValueException invalid(
      Leaf leaf, byte[] bytes, int at, Origin origin, IllegalArgumentException cause) {
    String raw = Bytes.hex(bytes, at, 2 * Math.min(leaf.width(), 8));
    return origin.invalid(leaf, cause.getMessage() + " (raw " + raw + ")", cause);
  }
}
