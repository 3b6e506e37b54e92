package io.typedmodbus.sample.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.InvalidValueException;
import io.typedmodbus.device.Point;
import io.typedmodbus.device.Reading;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Scope;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each kind of value against literal registers, through the proxy and through the map. */
class ValuesTest {
  private static final Table HOLDING = Table.HOLDING_REGISTERS;

  @RegisterExtension final Scope scope = new Scope();
  private final RegisterBank bank = new RegisterBank().add(HOLDING, 0, 42);
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private EverythingProxy proxy;

  @BeforeEach
  void connect() {
    proxy = new EverythingProxy(scope.unit(requests, bank));
  }

  static Stream<Arguments> values() {
    return Stream.of(
        Arguments.of(EverythingPoints.VOLTAGE, 0, "4248 4329", 50.065586f),
        Arguments.of(EverythingPoints.SET_POINT, 2, "0033", 5.1),
        Arguments.of(EverythingPoints.NIGHT, 3, "096D", 241.3),
        Arguments.of(EverythingPoints.NIGHT, 3, "FFFF", Double.NaN),
        Arguments.of(EverythingPoints.TEMPERATURE, 4, "FFFF", Optional.of(new BigDecimal("-40.5"))),
        Arguments.of(EverythingPoints.TEMPERATURE, 4, "8000", Optional.empty()),
        Arguments.of(EverythingPoints.MODE, 5, "A000", Everything.Mode.STANDBY),
        Arguments.of(EverythingPoints.LEVEL, 6, "00B0", 11),
        Arguments.of(EverythingPoints.ALARMS, 7, "0201", EnumSet.allOf(Everything.Alarm.class)),
        Arguments.of(EverythingPoints.TAG, 8, "41C3 A900 0000", "A\u00e9"),
        Arguments.of(EverythingPoints.SITE, 11, "E941 2043", "A\u00e9C"),
        Arguments.of(EverythingPoints.KEY, 13, "01FF", new byte[] {1, -1}),
        Arguments.of(EverythingPoints.COUNTS, 14, "0002 0001 FFFE FFFF", new int[] {0x10002, -2}),
        Arguments.of(EverythingPoints.YEAR, 18, "2026", 2026),
        Arguments.of(EverythingPoints.INSIDE, 19, "8500", (byte) -5),
        Arguments.of(EverythingPoints.OUTSIDE, 19, "0019", (byte) 25),
        Arguments.of(
            EverythingPoints.TOTAL,
            20,
            "FFFF FFFF FFFF FFFE",
            new BigInteger("18446744073709551614")),
        Arguments.of(
            EverythingPoints.SINCE, 24, "8000 0000", Instant.parse("2038-01-19T03:14:08Z")),
        Arguments.of(
            EverythingPoints.CLOCK,
            26,
            "1508 160B 0B0C",
            LocalDateTime.parse("2021-08-22T11:11:12")),
        Arguments.of(EverythingPoints.SPARE, 29, "7FFF FFFF", null),
        Arguments.of(EverythingPoints.GEAR, 31, "3F80 0000", Everything.Gear.HIGH),
        Arguments.of(EverythingPoints.WIDE, 35, "0000 0200", true));
  }

  @ParameterizedTest
  @MethodSource("values")
  <T> void inAllFourDirections(Point<Everything, T> point, int address, String registers, T value) {
    int[] words = Hex.words(registers);
    proxy.set(point, value);
    assertThat(bank.get(HOLDING, address, words.length)).containsExactly(words);
    assertThat(proxy.get(point)).isEqualTo(value);

    EverythingRegisterMap map = new EverythingRegisterMap(new Everything());
    ModbusUnit raw = scope.unit(requests, map);
    raw.writeMultipleRegisters(address, words);
    assertThat(map.get(point)).isEqualTo(value);
    assertThat(raw.readHoldingRegisters(address, words.length)).containsExactly(words);
    assertThat(point.valueIn(new EverythingProxy(raw).readAll())).isEqualTo(value);
  }

  static Stream<Arguments> unwritable() {
    return Stream.of(
        Arguments.of(EverythingPoints.SET_POINT, 50.1, "must be 0 to 50.05, but is 50.1"),
        Arguments.of(EverythingPoints.SET_POINT, 50.05, "must be 0 to 50.05, but is 50.1"),
        Arguments.of(EverythingPoints.SET_POINT, Double.NaN, "but is NaN"),
        Arguments.of(EverythingPoints.NIGHT, 7000.0, "holds 0 to 6553.5"),
        Arguments.of(EverythingPoints.NIGHT, 6553.5, "means no value"),
        Arguments.of(EverythingPoints.MODE, Everything.Mode.OTHER, "has no code"),
        Arguments.of(EverythingPoints.MODE, null, "null cannot be written"),
        Arguments.of(EverythingPoints.LEVEL, 16, "holds 0 to 15"),
        Arguments.of(EverythingPoints.TAG, "1234567", "at most 6 fit"),
        Arguments.of(EverythingPoints.SITE, "\u20ac", "ISO-8859-1 lacks"),
        Arguments.of(EverythingPoints.COUNTS, new int[3], "must have 2 elements"),
        Arguments.of(EverythingPoints.YEAR, 10_000, "holds 0 to 9999"),
        Arguments.of(
            EverythingPoints.TOTAL, BigInteger.valueOf(-1), "holds 0 to 18446744073709551615"),
        Arguments.of(EverythingPoints.BUSY, true, "read-only"));
  }

  @ParameterizedTest
  @MethodSource("unwritable")
  <T> void aValueThatDoesNotFitIsRefusedBeforeAnythingIsSent(
      Point<Everything, T> point, T value, String words) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> proxy.batch().set(EverythingPoints.VOLTAGE, 1f).set(point, value).write())
        .withMessageContainingAll(point.toString(), words);
    assertThat(requests).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "4142 FFFF FFFF, AB",
    "4142 0058 5858, AB",
    "41C3 2842 0000, A\uFFFD(B",
    "FFFF FFFF FFFF, ''"
  })
  void untidyTextDecodes(String registers, String text) {
    bank.set(HOLDING, 8, Hex.words(registers));
    assertThat(proxy.readTag()).isEqualTo(text);
  }

  @Test
  void registersThatHoldNoValueFailOnlyTheirPoint() {
    bank.set(HOLDING, 5, 0x1234).set(HOLDING, 18, 0x20A6).set(HOLDING, 31, 0x3FC0, 0);
    Reading<Everything> reading =
        proxy.read(
            EverythingPoints.MODE,
            EverythingPoints.YEAR,
            EverythingPoints.GEAR,
            EverythingPoints.CLOCK);
    assertThat(reading.get(EverythingPoints.MODE)).isEqualTo(Everything.Mode.OTHER);
    assertThatThrownBy(() -> reading.get(EverythingPoints.YEAR))
        .isInstanceOf(InvalidValueException.class)
        .hasMessageContainingAll("Everything.year", "holding register 18", "20A6 is no BCD");
    assertThatThrownBy(() -> reading.get(EverythingPoints.GEAR))
        .hasMessageContaining("1.5 is none of the codes");
    assertThatThrownBy(() -> reading.get(EverythingPoints.CLOCK))
        .hasMessageContaining("its codec refused");
  }

  @Test
  void anAliasIsASecondView() {
    proxy.writeVoltage(1f);
    assertThat(proxy.readVoltageBits()).isEqualTo(0x3F800000L);
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                proxy
                    .batch()
                    .set(EverythingPoints.VOLTAGE, 1f)
                    .set(EverythingPoints.VOLTAGE_BITS, 1L)
                    .write())
        .withMessageContaining("same registers");
  }

  @Test
  void aFailureNamesFieldUnitEndpointFunctionAndAddress() {
    assertThatThrownBy(proxy::readDoubled)
        .hasMessage(
            "Everything.doubled: "
                + proxy.unit()
                + " answered exception 02 (illegal data address) to read input registers 0..1"
                + " (30001..30002). If the manual counts from 1, set numbering = ONE_BASED.");
  }
}
