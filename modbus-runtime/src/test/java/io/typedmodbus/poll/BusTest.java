package io.typedmodbus.poll;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.ModbusTimeoutException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** The back-off of a dead unit, on a fake clock. */
class BusTest {
  private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

  private final Bus bus = new Bus(Runnable::run);

  /** Returns the seconds at which a unit that wastes one each time is asked. */
  private List<Integer> askedAt(int seconds) {
    List<Integer> asked = new ArrayList<>();
    for (int second = 0; second < seconds; second++) {
      if (bus.restingFor(2, second * SECOND) == null) {
        asked.add(second);
        bus.wasSilent(
            2, new ModbusTimeoutException("no reply", false, null), SECOND, (second + 1) * SECOND);
      }
    }
    return asked;
  }

  @Test
  void restsGrowToAMinuteAndEndWithAnAnswer() {
    bus.join(1);
    bus.join(2);
    assertThat(askedAt(200)).containsExactly(0, 1, 11, 30, 67, 128, 189);
    bus.answered(2);
    assertThat(bus.restingFor(2, 200 * SECOND)).isNull();
  }

  @Test
  void aUnitAloneOnItsLinkIsAlwaysAsked() {
    bus.join(2);
    assertThat(askedAt(20)).hasSize(20);
  }
}
