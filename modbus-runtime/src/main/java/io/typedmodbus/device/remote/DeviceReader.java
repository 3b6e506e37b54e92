package io.typedmodbus.device.remote;

import io.typedmodbus.InvalidValueException;
import io.typedmodbus.ModbusException;
import io.typedmodbus.device.layout.DeviceTree;
import io.typedmodbus.device.layout.Group;
import io.typedmodbus.device.layout.Leaf;
import io.typedmodbus.device.layout.Node;
import io.typedmodbus.device.layout.Repeat;
import io.typedmodbus.device.layout.Space;
import io.typedmodbus.device.plan.Origin;
import io.typedmodbus.device.plan.Plan;
import io.typedmodbus.device.plan.Read;
import io.typedmodbus.master.ModbusUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Plans and carries out one proxy's reads, and remembers what it learns about the device. */
public final class DeviceReader {
  private static final int MOST_TRIES = 3;
  private static final int MOST_PLANS = 256;

  private record Question(List<Node> nodes, Map<Repeat, Integer> counts) {}

  private final DeviceTree layout;
  private final Origin origin;
  private final Map<Question, Plan> plans = new HashMap<>();
  private final Map<Repeat, Integer> counts = new HashMap<>();
  private final RefusedGaps refusedGaps = new RefusedGaps();

  public DeviceReader(DeviceTree layout, Origin origin) {
    this.layout = layout;
    this.origin = origin;
  }

  /** Returns the plan for the repetitions that the device last counted, or else for all. */
  public synchronized Plan plan(List<Node> nodes) {
    return plan(new Question(nodes, Map.copyOf(counts)));
  }

  private synchronized Plan plan(Question question) {
    if (plans.size() >= MOST_PLANS) {
      plans.clear();
    }
    return plans.computeIfAbsent(question, this::makePlan);
  }

  private Plan makePlan(Question question) {
    Set<Leaf> wanted = new LinkedHashSet<>();
    question.nodes.forEach(node -> collect(node, question.counts, wanted));
    return new Plan(layout, origin, wanted, space -> coverable(space, wanted));
  }

  private void collect(Node node, Map<Repeat, Integer> known, Set<Leaf> wanted) {
    Group item = node.countedItem();
    if (item != null) {
      wanted.add(item.repeat().counter());
      if (item.index >= known.getOrDefault(item.repeat(), Integer.MAX_VALUE)) {
        return;
      }
    }
    if (node instanceof Leaf leaf) {
      wanted.add(leaf);
      if (leaf.factor != null) {
        wanted.add(leaf.factor);
      }
    } else {
      (node instanceof Group group ? group.filled() : node.children())
          .forEach(child -> collect(child, known, wanted));
    }
  }

  /** Leaves out refused gaps, and counted repetitions that are not known to exist. */
  private BitSet coverable(Space space, Set<Leaf> wanted) {
    BitSet coverable = (BitSet) space.coverable.clone();
    coverable.andNot(refusedGaps.in(space.table));
    Map<Repeat, Integer> existing = new HashMap<>();
    wanted.stream()
        .map(leaf -> leaf.countedItem)
        .filter(Objects::nonNull)
        .forEach(item -> existing.merge(item.repeat(), item.index + 1, Math::max));
    for (Leaf leaf : space.readable) {
      if (leaf.countedItem != null
          && leaf.countedItem.index >= existing.getOrDefault(leaf.countedItem.repeat(), 0)) {
        coverable.clear(leaf.address, leaf.end);
      }
    }
    return coverable;
  }

  /** Reads what the nodes need, and waits for it. Failures are in the image. */
  public Image read(List<Node> nodes, ModbusUnit unit, boolean allOrNothing) {
    try {
      return read(nodes, new Fetcher(unit, allOrNothing)).join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }

  public CompletableFuture<Image> read(List<Node> nodes, Fetcher fetcher) {
    synchronized (this) {
      if (refusedGaps.lapse()) {
        plans.clear();
      }
    }
    List<Repeat> repeats =
        layout.counted.stream()
            .filter(
                repeat ->
                    nodes.stream()
                        .anyMatch(node -> isWithin(repeat, node) || isWithin(node, repeat)))
            .toList();
    return readCounted(nodes, repeats, fetcher, 1);
  }

  /** Reads until the counts of repetitions are those that the plan was made for. */
  private CompletableFuture<Image> readCounted(
      List<Node> nodes, List<Repeat> repeats, Fetcher fetcher, int tries) {
    boolean afresh = !knownCounts(List.of()).keySet().containsAll(repeats);
    List<Node> counters = repeats.stream().<Node>map(Repeat::counter).toList();
    CompletableFuture<?> counted =
        afresh
            ? readSteadily(new Question(counters, Map.of()), fetcher, 1)
                .thenAccept(image -> learnCounts(repeats, image))
            : CompletableFuture.completedFuture(repeats);
    return counted.thenCompose(
        done -> {
          Map<Repeat, Integer> assumed = knownCounts(repeats);
          return readSteadily(new Question(nodes, assumed), fetcher, 1)
              .thenCompose(
                  image ->
                      isFinal(image, repeats, assumed, afresh, tries)
                          ? CompletableFuture.completedFuture(image)
                          : readCounted(nodes, repeats, fetcher, tries + 1));
        });
  }

  private boolean isFinal(
      Image image, List<Repeat> repeats, Map<Repeat, Integer> assumed, boolean afresh, int tries) {
    Map<Repeat, Integer> found = learnCounts(repeats, image);
    // A count that has shrunk can make the device refuse the very read that would have said so.
    if (assumed.entrySet().containsAll(found.entrySet())
        && (afresh || found.size() == repeats.size())) {
      return true;
    }
    if (tries == MOST_TRIES) {
      InvalidValueException restless =
          origin.invalid(
              repeats.get(0), "its count changed during each of " + MOST_TRIES + " tries", null);
      IntStream.range(0, image.plan.reads.length).forEach(read -> image.fail(read, restless));
    }
    return tries == MOST_TRIES;
  }

  private static boolean isWithin(Node node, Node ancestor) {
    return node.equals(ancestor) || (node.parent != null && isWithin(node.parent, ancestor));
  }

  /** Returns the counts last seen, and 0 for those of the repeats that have never been. */
  private synchronized Map<Repeat, Integer> knownCounts(List<Repeat> repeats) {
    Map<Repeat, Integer> known = new HashMap<>(counts);
    repeats.forEach(repeat -> known.putIfAbsent(repeat, 0));
    return known;
  }

  private synchronized Map<Repeat, Integer> learnCounts(List<Repeat> repeats, Image image) {
    Map<Repeat, Integer> found = new HashMap<>();
    for (Repeat repeat : repeats) {
      try {
        if (image.plan.indexOf(repeat.counter().table, repeat.counter().address) >= 0) {
          found.put(repeat, Decoder.countOf(repeat, image));
        }
      } catch (ModbusException reportedWithThePoint) {
        counts.remove(repeat);
      }
    }
    counts.putAll(found);
    return found;
  }

  /** Reads until no gap is refused and no scale factor changes meanwhile. */
  private CompletableFuture<Image> readSteadily(Question question, Fetcher fetcher, int tries) {
    Plan plan = plan(question);
    Image image = new Image(plan);
    List<Image> looks = new ArrayList<>();
    int lead = plan.guard != null && plan.startsWithGuard ? 1 : 0;
    return look(lead == 0 ? plan.guard : null, looks, fetcher)
        .thenCompose(before -> fetcher.fetch(image, 0, lead))
        .thenCompose(begun -> fetcher.fetch(image, lead, plan.reads.length))
        .thenCompose(filled -> look(plan.guard, looks, fetcher))
        .thenCompose(
            after -> {
              looks.add(image);
              if (looks.stream().anyMatch(this::learnRefusedGaps)) {
                return readSteadily(question, fetcher, tries);
              }
              Map<Leaf, ModbusException> doubts = doubts(plan.guarded, looks);
              if (tries < MOST_TRIES
                  && doubts.values().stream().anyMatch(InvalidValueException.class::isInstance)) {
                return readSteadily(question, fetcher, tries + 1);
              }
              image.doubt(doubts);
              return CompletableFuture.completedFuture(image);
            });
  }

  /** Reads the guarded scale factors, if there are any, as one more look. */
  private static CompletableFuture<?> look(
      @Nullable Plan guard, List<Image> looks, Fetcher fetcher) {
    return guard == null
        ? CompletableFuture.completedFuture(looks)
        : fetcher.fetch(new Image(guard), 0, guard.reads.length).thenAccept(looks::add);
  }

  private Map<Leaf, ModbusException> doubts(List<Leaf> factors, List<Image> looks) {
    Map<Leaf, ModbusException> doubts = new HashMap<>();
    for (Leaf factor : factors) {
      try {
        if (looks.stream()
                .map(look -> Leaf.exponentOf(Decoder.decode(factor, look)))
                .distinct()
                .count()
            > 1) {
          doubts.put(
              factor,
              origin.invalid(
                  factor,
                  "this scale factor changed during each of "
                      + MOST_TRIES
                      + " tries to read its values",
                  null));
        }
      } catch (ModbusException e) {
        doubts.put(factor, e);
      }
    }
    return doubts;
  }

  /** Returns whether a refused read had gaps, which the next plans then avoid. */
  private boolean learnRefusedGaps(Image image) {
    boolean learned = false;
    for (int i = 0; i < image.plan.reads.length; i++) {
      Read read = image.plan.reads[i];
      if (Fetcher.isRefusal(image.failureOf(i)) && !read.filler().isEmpty()) {
        synchronized (this) {
          refusedGaps.add(read.table(), read.filler());
          plans.clear();
        }
        learned = true;
      }
    }
    return learned;
  }
}
