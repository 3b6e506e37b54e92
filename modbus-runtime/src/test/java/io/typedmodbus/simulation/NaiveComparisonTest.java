package io.typedmodbus.simulation;

import static io.typedmodbus.simulation.World.MS;
import static io.typedmodbus.simulation.World.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Resting must leave no unit worse off than a naive master would. Each case runs for hours. */
class NaiveComparisonTest {
  private static final long HOUR = 3600 * SECOND;
  // The end of a run may cut a round off.
  private static final double ONE_ROUND = 100.0 * TenUnits.PERIOD / HOUR;
  private static final int SEEDS = Integer.getInteger("comparison.seeds", 3);

  @RegisterExtension static final QuietLog QUIET = new QuietLog();

  private record Runs(String name, List<TenUnits.Result> ours, List<TenUnits.Result> naive) {
    /** Returns the mean of a figure for our master, and then for the naive one. */
    double[] mean(String what, ToDoubleFunction<TenUnits.Result> figure) {
      double[] means =
          Stream.of(ours, naive)
              .mapToDouble(all -> all.stream().mapToDouble(figure).average().orElseThrow())
              .toArray();
      System.out.printf(
          Locale.ROOT, "%s, %s: ours %.1f, naive %.1f%n", name, what, means[0], means[1]);
      return means;
    }

    void assertNoFewerRounds(String what, IntPredicate units) {
      double[] rounds = mean("good rounds of " + what, result -> result.goodRounds(units));
      assertThat(rounds[0]).as(what).isGreaterThanOrEqualTo(rounds[1] - ONE_ROUND);
    }
  }

  private static Runs run(String name, int millis, TenUnits.Losses losses) {
    List<TenUnits> buses =
        IntStream.range(0, SEEDS)
            .mapToObj(seed -> new TenUnits(seed, HOUR, millis * MS, losses))
            .toList();
    return new Runs(
        name + ", " + millis + " ms",
        buses.stream().map(TenUnits::ours).toList(),
        buses.stream().map(TenUnits::naive).toList());
  }

  @ParameterizedTest
  @ValueSource(ints = {3000, 300})
  void twoDeadUnitsLeaveTheOthersTheirRounds(int millis) {
    Runs runs = run("two dead", millis, (unit, now) -> unit % 4 == 0 && now > 10 * SECOND ? 1 : 0);
    double[] rounds =
        runs.mean("good rounds of the others", result -> result.goodRounds(unit -> unit % 4 != 0));
    assertThat(rounds[0]).isGreaterThanOrEqualTo(Math.max(90, rounds[1] - ONE_ROUND));
  }

  @ParameterizedTest
  @CsvSource({"3000, 0", "3000, 10", "300, 0", "300, 10"})
  void aUnitThatIsBackIsReadWithinTenSeconds(int millis, int deadFrom) {
    DoubleSummaryStatistics seconds = new DoubleSummaryStatistics();
    for (int seed = 0; seed < 20 * SEEDS; seed++) {
      long back = 200 * SECOND + seed * 1370L * MS;
      TenUnits bus =
          new TenUnits(
              seed,
              back + 70 * SECOND,
              millis * MS,
              (unit, now) ->
                  now >= deadFrom * SECOND && (unit == 8 || (unit == 4 && now < back)) ? 1 : 0);
      seconds.accept(bus.ours().secondsUntilGood(4, back));
    }
    System.out.printf(
        Locale.ROOT,
        "back, %d ms: mean %.1f s, at most %.1f s%n",
        millis,
        seconds.getAverage(),
        seconds.getMax());
    assertThat(seconds.getMax()).isLessThanOrEqualTo(10);
  }

  @ParameterizedTest
  @CsvSource({"3000, 4, 0.3", "3000, 7, 0.1", "300, 4, 0.3", "300, 7, 0.1"})
  void unitsThatLoseRepliesAreReadAsOften(int millis, int every, double share) {
    IntPredicate lossy = unit -> unit % every == 0;
    Runs runs =
        run(10 / every + " losing " + share, millis, (unit, now) -> lossy.test(unit) ? share : 0);
    runs.assertNoFewerRounds("their own", lossy);
    runs.assertNoFewerRounds("the others", lossy.negate());
  }

  @ParameterizedTest
  @ValueSource(ints = {3000, 300})
  void aLineThatLosesAFewRepliesCostsNoMore(int millis) {
    Runs runs = run("line losing 0.01", millis, (unit, now) -> 0.01);
    double[] gaps = runs.mean("longest gap", TenUnits.Result::longestGapSeconds);
    double[] failed = runs.mean("failed writes", result -> result.failedWrites);
    runs.assertNoFewerRounds("all", unit -> true);
    assertThat(gaps[0]).isLessThanOrEqualTo(gaps[1]);
    assertThat(failed[0]).isLessThanOrEqualTo(failed[1]);
  }
}
