package io.typedmodbus.cli.model;

import io.typedmodbus.ModbusException;
import io.typedmodbus.cli.show.Text;
import io.typedmodbus.device.Point;
import io.typedmodbus.device.RegisterMap;
import io.typedmodbus.device.layout.Leaf;
import io.typedmodbus.device.layout.Node;
import io.typedmodbus.device.layout.Repeat;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gives values to the fields of a new object that a map could not serve, such as a null enum. */
final class Blanks {
  private Blanks() {}

  static <M> void fill(RegisterMap<M> map) {
    for (Point<M, ?> field : map.root().fields()) {
      Leaf leaf = (Leaf) Model.nodeOf(field);
      // How many of a counted block there are is the user's to say.
      boolean exists =
          leaf.countedItem == null
              || leaf.parent == null
              || leaf.parent.valueIn(map.read(model -> model)) != null;
      if (exists) {
        fill(map, field);
      }
    }
  }

  /** Adds the blocks that a count is about to say there are. */
  static <M> void addCounted(RegisterMap<M> map, Point<M, ?> counter, String text) {
    Leaf leaf = (Leaf) Model.nodeOf(counter);
    for (Node dependant : leaf.dependants) {
      if (dependant instanceof Repeat repeat) {
        repeat.items.stream()
            .limit(Math.max(0, repeat.countBy(leaf.codec.parse(text))))
            .flatMap(
                item ->
                    map.root().find(item.path).fields().stream()
                        .filter(field -> item.equals(Model.nodeOf(field).countedItem())))
            .forEach(field -> fill(map, field));
      }
    }
  }

  private static <M> void fill(RegisterMap<M> map, Point<M, ?> field) {
    Leaf leaf = (Leaf) Model.nodeOf(field);
    for (String text :
        isServable(leaf, map.get(field))
            ? List.<String>of()
            : candidatesFor(leaf, field.javaType())) {
      if (tryToSet(map, field, text)) {
        return;
      }
    }
  }

  private static boolean isServable(Leaf leaf, @Nullable Object value) {
    try {
      if (value != null) {
        leaf.codec.encode(value, new byte[2 * leaf.width()], 0, 0);
      }
      return value != null;
    } catch (IllegalArgumentException unfit) {
      return false;
    }
  }

  private static List<String> candidatesFor(Leaf leaf, Class<?> type) {
    List<String> texts = new ArrayList<>(leaf.field.optional() ? List.of() : List.of("null"));
    try {
      texts.add(Text.of(leaf.codec.decode(new byte[2 * leaf.width()], 0, 0)));
    } catch (IllegalArgumentException | ModbusException zerosAreNoValue) {
      texts.add("2000-01-01T00:00:00");
    }
    Stream.ofNullable(type.getEnumConstants())
        .flatMap(Stream::of)
        .forEach(constant -> texts.add(Text.of(constant)));
    return type == String.class ? List.of("") : texts;
  }

  private static <M> boolean tryToSet(RegisterMap<M> map, Point<M, ?> field, String text) {
    try {
      map.setText(field, text);
      return true;
    } catch (IllegalArgumentException unfit) {
      return false;
    }
  }
}
