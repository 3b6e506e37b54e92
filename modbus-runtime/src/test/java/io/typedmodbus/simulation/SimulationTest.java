package io.typedmodbus.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the real master, poller, gateway and slave against simulated lines and devices, in virtual
 * time. {@code -Dsimulation.seeds} sets how many runs, and {@code -Dsimulation.first} the first.
 */
class SimulationTest {
  private static final long FIRST = Long.getLong("simulation.first", 0);
  private static final long SEEDS = Long.getLong("simulation.seeds", 3000);

  private static final Logger LOG = Logger.getLogger("io.typedmodbus");

  /** Thousands of outages would fill the log. */
  @BeforeAll
  static void silenceTheLog() {
    LOG.setLevel(Level.OFF);
  }

  @AfterAll
  static void restoreTheLog() {
    LOG.setLevel(null);
  }

  @Test
  @Timeout(value = 2, unit = TimeUnit.HOURS)
  void everyPromiseHolds() {
    Tally tally = new Tally();
    List<Long> broken =
        LongStream.range(FIRST, FIRST + SEEDS)
            .parallel()
            .filter(
                seed -> {
                  World world = Scenario.play(seed, false);
                  tally.add(world.tally);
                  return world.violation() != null;
                })
            .boxed()
            .toList();
    System.out.println(SEEDS + " seeds: " + tally);

    assertThat(broken).withFailMessage(() -> report(broken)).isEmpty();
    assertThat(tally.right + tally.rounds).isGreaterThan(tally.failed);
  }

  @ParameterizedTest
  @ValueSource(longs = {23_278, 55_487, 59_226})
  void aShiftByADuplicateOfAnOlderReplyEnds(long seed) {
    assertThat(Scenario.play(seed, false).violation()).isNull();
  }

  private static String report(List<Long> broken) {
    return broken.size()
        + " seeds broke a promise, among them "
        + broken.subList(0, Math.min(20, broken.size()))
        + ". Replay the first with -Dsimulation.first="
        + broken.get(0)
        + " -Dsimulation.seeds=1\n"
        + Scenario.play(broken.get(0), true).report();
  }

  @Test
  void aSeedReplaysExactlyWithOrWithoutItsTrace() {
    for (long seed = 0; seed < 30; seed++) {
      World traced = Scenario.play(seed, true);

      assertThat(Scenario.play(seed, true).report()).isEqualTo(traced.report()).contains(" ms  ");
      assertThat(Scenario.play(seed, false).tally).hasToString(traced.tally.toString());
    }
  }
}
