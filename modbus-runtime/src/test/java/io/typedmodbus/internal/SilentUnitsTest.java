package io.typedmodbus.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.ModbusException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** The back-off of a dead unit, on a fake clock. */
class SilentUnitsTest {
  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

  private final SilentUnits units = new SilentUnits(Duration.ofMinutes(1));

  /** Returns the seconds at which a unit that wastes one each time is asked. */
  private List<Integer> askedAt(int seconds, boolean othersAnswer) {
    List<Integer> asked = new ArrayList<>();
    for (int second = 0; second < seconds; second++) {
      if (units.restingFor(2, second * SECOND) == null) {
        asked.add(second);
        units.wasSilent(2, new ModbusException("no reply"), SECOND, (second + 1) * SECOND);
      }
      if (othersAnswer) {
        units.answered(1);
      }
    }
    return asked;
  }

  @Test
  void restsGrowToAMinuteAndEndWithAnAnswer() {
    assertThat(askedAt(200, true)).containsExactly(0, 1, 11, 30, 67, 128, 189);
    units.answered(2);
    assertThat(units.restingFor(2, 200 * SECOND)).isNull();
  }

  @Test
  void aUnitIsAlwaysAskedWhileNoOtherAnswers() {
    assertThat(askedAt(20, false)).hasSize(20);
  }
}
