package io.typedmodbus.sample.mapping;

import static io.typedmodbus.annotation.DataType.INT32;
import static io.typedmodbus.annotation.DataType.UINT32;
import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.annotation.Code;
import io.typedmodbus.annotation.Fallback;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.support.Hex;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a register map confirms, it can serve. */
class ServedValuesTest {
  static class Served {
    @HoldingRegister(addr = 0, type = UINT32, scale = 0.1)
    float energy = 26214400;

    @HoldingRegister(addr = 2, type = INT32, min = -10, max = 10)
    int trim = 5;

    @HoldingRegister(addr = 4, type = UINT32, scale = 0.1, length = 2)
    float[] both = {1, 26214400};
  }

  private final Served served = new Served();
  private final ServedValuesTest_ServedRegisterMap map =
      new ServedValuesTest_ServedRegisterMap(served);

  private void confirm(String... requests) {
    for (String request : requests) {
      assertThat(Hex.ask(request, map)).isEqualTo(Hex.plain(request));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"0000", "0006"})
  void aValueThatCouldNotBeServedIsRefused(String address) {
    assertThat(Hex.ask("10" + address + "0002 04 FFFF FFFF", map)).isEqualTo("9003");
    assertThat(Hex.ask("03" + address + "0002", map)).isEqualTo("03040FA00000");
  }

  @Test
  void halvesAreMergedAsTheyWereWritten() {
    map.mergePartialWrites();

    confirm("06 0001 0905", "06 0000 0000", "06 0007 0905", "06 0006 0000");

    assertThat(served.energy).isEqualTo(230.9f);
    assertThat(served.both).containsExactly(1, 230.9f);
  }

  @ParameterizedTest
  @CsvSource({"06 0002 FFFF, 06 0003 FFFB", "06 0003 FFFB, 06 0002 FFFF"})
  void aHalfThatBreaksALimitWaitsForTheOther(String first, String second) {
    map.mergePartialWrites();

    confirm(first);
    assertThat(served.trim).isEqualTo(5);
    confirm(second);

    assertThat(served.trim).isEqualTo(-5);
  }

  @Test
  void aRefusedWriteElsewhereLosesNoHalf() {
    map.mergePartialWrites();

    confirm("06 0002 FFFF");
    assertThat(Hex.ask("10 0000 0002 04 FFFF FFFF", map)).isEqualTo("9003");
    confirm("06 0003 FFFB");

    assertThat(served.trim).isEqualTo(-5);
  }

  @Test
  void halvesThatCanGiveNoValidValueAreRefused() {
    map.mergePartialWrites();

    assertThat(Hex.ask("06 0003 0064", map)).isEqualTo("8603");
    confirm("06 0002 0000");
    assertThat(Hex.ask("06 0003 FFFB", map)).isEqualTo("8603");
    confirm("06 0002 FFFF");
    assertThat(Hex.ask("06 0003 0001", map)).isEqualTo("8603");

    assertThat(served.trim).isEqualTo(5);
    assertThat(Hex.ask("03 0002 0002", map)).isEqualTo("0304FFFF0005");
  }

  static class Schedule {
    enum Step {
      @Code(1)
      HEAT,
      @Fallback
      OTHER
    }

    @HoldingRegister(addr = 0, length = 2)
    List<Step> steps;
  }

  @Test
  void oneElementOfAListThatWasNullCanBeReadBack() {
    ServedValuesTest_ScheduleRegisterMap map =
        new ServedValuesTest_ScheduleRegisterMap(new Schedule());
    assertThat(Hex.ask("06 0001 0001", map)).isEqualTo("0600010001");
    assertThat(Hex.ask("03 0000 0002", map)).isEqualTo("030400000001");
  }
}
