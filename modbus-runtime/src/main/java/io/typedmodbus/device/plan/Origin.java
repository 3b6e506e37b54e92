package io.typedmodbus.device.plan;

import io.typedmodbus.InvalidValueException;
import io.typedmodbus.device.layout.Cells;
import io.typedmodbus.device.layout.Leaf;
import io.typedmodbus.device.layout.Node;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The device that a proxy speaks to, as its messages name it. */
public record Origin(String model, String unit, int base) {
  public String nameOf(Node node) {
    return node.path.isEmpty() ? model : model + "." + node.path;
  }

  /** Returns a name for several fields that stays short. */
  public String nameOf(List<Leaf> leaves) {
    int size = leaves.size();
    return nameOf(leaves.get(0))
        + (size == 1 ? "" : (size == 2 ? ", " : " ... ") + leaves.get(size - 1).path);
  }

  public InvalidValueException invalid(Node node, String reason, @Nullable Throwable cause) {
    String place =
        node instanceof Leaf leaf
            ? " in "
                + leaf.table.describe(
                    base + leaf.address(),
                    Cells.addressOf(leaf.placed().get(0).end) - leaf.address())
            : "";
    return new InvalidValueException(
        nameOf(node) + ": " + unit + " has no valid value" + place + ": " + reason, cause);
  }
}
