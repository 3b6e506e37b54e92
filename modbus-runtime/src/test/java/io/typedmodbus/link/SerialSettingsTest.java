package io.typedmodbus.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.typedmodbus.master.ModbusMaster;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SerialSettingsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "9600 8E1|9600 8E1",
        "9600,8,N,1|9600 8N1",
        "19200-8n2|19200 8N2",
        "9600,n,8,1|9600 8N1",
        "' 4800 baud, 7-odd-2 '|4800 7O2",
        "115200|115200 8E1",
        "9600/8/E/1|9600 8E1"
      })
  void parsesWhatPeopleType(String text, String meant) {
    assertThat(SerialSettings.parse(text)).hasToString(meant);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "96008N1|as in",
        "9600 8X1|as in",
        "''|as in",
        "9,600|as in",
        "9600 5N1|7 to 8",
        "9600 8N3|1 to 2",
        "0 8N1|50 to"
      })
  void refusesTheRestWithWhatIsAllowed(String text, String words) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SerialSettings.parse(text))
        .withMessageContaining(words);
  }

  @Test
  void theGapIsThreeAndAHalfCharactersUpTo19200Baud() {
    assertThat(SerialSettings.parse("9600 8E1").frameGap().toNanos() / 1000).isEqualTo(4010);
    assertThat(SerialSettings.parse("38400 8E1").frameGap().toNanos() / 1000).isEqualTo(1750);
  }

  @Test
  void settingsThatCannotWorkAreRefusedBeforeAnythingIsOpened() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ModbusMaster.serial("none", "9600 7E1").open())
        .withMessageContaining("8 data bits");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ModbusMaster.serial("none", "9600").maxInFlight(2).open())
        .withMessageContaining("TCP framing");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> Rs485.rtsHighWhileSending().withDelays(Duration.ofSeconds(1), Duration.ZERO))
        .withMessageContaining("0 to 100 ms");
  }
}
