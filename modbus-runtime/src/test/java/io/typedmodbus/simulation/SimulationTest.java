package io.typedmodbus.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the real master, poller, gateway and slave against simulated lines and devices, in virtual
 * time. {@code -Dsimulation.seeds} sets how many runs, and {@code -Dsimulation.first} the first.
 */
class SimulationTest {
  private static final long FIRST = Long.getLong("simulation.first", 0);
  private static final long SEEDS = Long.getLong("simulation.seeds", 3000);

  private static final long BLOCK = Long.getLong("simulation.block", 500);
  private static final Tally ALL = new Tally();

  @RegisterExtension static final QuietLog QUIET = new QuietLog();

  /** Blocks of seeds, so that a fault shows before all have run. */
  static LongStream blocks() {
    return LongStream.iterate(FIRST, first -> first < FIRST + SEEDS, first -> first + BLOCK);
  }

  @ParameterizedTest(name = "from seed {0}")
  @MethodSource("blocks")
  void everyPromiseHolds(long first) {
    Tally tally = new Tally();
    List<Long> broken =
        LongStream.range(first, Math.min(first + BLOCK, FIRST + SEEDS))
            .parallel()
            .filter(
                seed -> {
                  World world = Stories.play(seed, false);
                  tally.add(world.tally);
                  return world.violation() != null;
                })
            .boxed()
            .toList();
    ALL.add(tally);

    assertThat(broken).withFailMessage(() -> report(broken)).isEmpty();
    assertThat(tally.requests).isPositive();
  }

  @AfterAll
  static void mostCallsHaveSucceeded() {
    System.out.println(SEEDS + " seeds: " + ALL);
    assertThat(ALL.right + ALL.rounds).isGreaterThanOrEqualTo(ALL.failed);
  }

  private static String report(List<Long> broken) {
    return broken.size()
        + " seeds broke a promise, among them "
        + broken.subList(0, Math.min(20, broken.size()))
        + ". Replay the first with -Dsimulation.first="
        + broken.get(0)
        + " -Dsimulation.seeds=1\n"
        + Stories.play(broken.get(0), true).report();
  }

  @Test
  void aSeedReplaysExactlyWithOrWithoutItsTrace() {
    for (long seed = 0; seed < Math.min(30, BLOCK); seed++) {
      World traced = Stories.play(seed, true);

      assertThat(Stories.play(seed, true).report()).isEqualTo(traced.report()).contains(" ms  ");
      assertThat(Stories.play(seed, false).tally).hasToString(traced.tally.toString());
    }
  }
}
