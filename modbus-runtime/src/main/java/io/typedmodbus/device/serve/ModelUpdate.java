package io.typedmodbus.device.serve;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.device.layout.Group;
import io.typedmodbus.device.layout.Leaf;
import io.typedmodbus.device.layout.Node;
import io.typedmodbus.device.layout.Repeat;
import io.typedmodbus.schedule.Log;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Puts new values into a served object: all of them, or after a failure none. */
public final class ModelUpdate {
  private final Map<Node, @Nullable Object> values = new HashMap<>();
  private final Map<Node, Set<Node>> changedChildren = new HashMap<>();
  private final Deque<Runnable> undo = new ArrayDeque<>();

  public ModelUpdate(List<MapWriter.Change> changes) {
    for (MapWriter.Change change : changes) {
      values.put(change.leaf(), change.after());
      for (Node node = change.leaf(); node.parent != null; node = node.parent) {
        changedChildren.computeIfAbsent(node.parent, unused -> new LinkedHashSet<>()).add(node);
      }
    }
  }

  /**
   * Returns the changed model, which is a new one for a record. It runs {@code last} before that.
   */
  public Object apply(Object model, Consumer<Object> last) {
    try {
      Object changed =
          values.isEmpty() ? model : applyTo(values.keySet().iterator().next().tree().root, model);
      last.accept(changed);
      return changed;
    } catch (RuntimeException | Error e) {
      undo.forEach(
          step ->
              Log.notify("A setter, while being given its old value back,", Runnable::run, step));
      throw e;
    }
  }

  private @Nullable Object newValueOf(Node node, @Nullable Object current) {
    if (node instanceof Group group) {
      return applyTo(group, current);
    }
    return node instanceof Repeat repeat ? applyTo(repeat, current) : values.get(node);
  }

  private Object applyTo(Group group, @Nullable Object current) {
    Set<Node> children = requireNonNull(changedChildren.get(group));
    if (group.isRecord()) {
      Map<Node, @Nullable Object> components = new HashMap<>();
      children.forEach(
          child ->
              components.put(
                  child, newValueOf(child, current == null ? null : child.getFrom(current))));
      return group.make(current, components);
    }
    Object object = current == null ? group.make(null, Map.of()) : current;
    children.forEach(child -> set(child, object));
    return object;
  }

  @SuppressWarnings("ReferenceEquality") // whether a block was changed in place
  private void set(Node child, Object object) {

    Object current = child.getFrom(object);
    Object before = child.copyOf(current);
    Object after = newValueOf(child, current);
    // A block needs its setter only if it is new, or its getter hands out copies.
    if (child instanceof Leaf || after != child.getFrom(object)) {

      try {
        child.setIn(object, child.copyOf(after));
      } finally {
        if (!Objects.deepEquals(child.getFrom(object), before)) {
          undo.push(() -> child.setIn(object, before));
        }
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // whether the item was changed in place
  private @Nullable Object applyTo(Repeat repeat, @Nullable Object current) {
    List<Object> items = new ArrayList<>(repeat.listOf(current));
    boolean replaced = false;
    for (Node child : requireNonNull(changedChildren.get(repeat))) {
      Group item = (Group) child;
      while (items.size() <= item.index) {
        items.add(item.make(null, Map.of()));
        replaced = true;
      }
      Object after = applyTo(item, items.get(item.index));
      replaced |= items.set(item.index, after) != after;
    }
    return replaced ? repeat.collect(items) : current;
  }
}
