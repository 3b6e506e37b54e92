package io.typedmodbus.sample.mapping;

import static io.typedmodbus.annotation.DataType.UINT16;
import static io.typedmodbus.annotation.DataType.UINT32;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.annotation.Block;
import io.typedmodbus.annotation.Coil;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.InputRegister;
import io.typedmodbus.annotation.ModbusBlock;
import io.typedmodbus.device.DeviceProxy;
import io.typedmodbus.device.Point;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.poll.Poll;
import io.typedmodbus.poll.Poller;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Scope;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What code can do that does not know the model, and a map that knows its own age. */
class UnknownModelsTest {
  enum Mode {
    OFF,
    ECO,
    FULL_POWER
  }

  static class Heater {
    @ModbusBlock
    record Zone(@InputRegister(addr = 0) short degrees) {}

    /** The <b>wanted</b> temperature. */
    @HoldingRegister(addr = 0, type = UINT16, scale = 0.1, max = 80, absent = 0xFFFF, unit = "°C")
    double target = Double.NaN;

    @HoldingRegister(addr = 1)
    Mode mode = Mode.OFF;

    @HoldingRegister(addr = 2)
    Set<Mode> allowed = Set.of();

    @HoldingRegister(addr = 3, length = 2)
    String label = "";

    @HoldingRegister(addr = 5, length = 2)
    short[] steps = {1, 2};

    @HoldingRegister(addr = 7, type = UINT32, absent = 0)
    OptionalLong hours = OptionalLong.empty();

    @HoldingRegister(addr = 9, type = UINT32)
    Instant since = Instant.EPOCH;

    @HoldingRegister(addr = 11, clock = "yMdHms", absent = 0)
    LocalDateTime clock;

    @HoldingRegister(addr = 14, length = 1)
    byte[] key = {0, 0};

    @Coil(addr = 0)
    boolean on;

    @InputRegister(addr = 0, type = UINT16)
    int zoneCount = 1;

    @Block(offset = 1, count = 2, countFrom = "zoneCount")
    List<Zone> zones = List.of(new Zone((short) 21));
  }

  @RegisterExtension final Scope scope = new Scope();

  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final UnknownModelsTest_HeaterRegisterMap map =
      new UnknownModelsTest_HeaterRegisterMap(new Heater());
  private final DeviceProxy<?> proxy = new UnknownModelsTest_HeaterProxy(scope.unit(requests, map));

  private static <M> void write(DeviceProxy<M> device, String name, String text) {
    device.batch().setText(device.root().find(name), text).write();
  }

  private static <M> Map<String, Object> readAll(DeviceProxy<M> device) {
    return device.read(device.root()).toMap();
  }

  @Test
  void fieldsDescribeThemselves() {
    assertThat(proxy.root().fields())
        .map(
            field ->
                List.of(
                    field.name(),
                    field.javaType(),
                    field.table(),
                    field.address(),
                    field.unit(),
                    field.description()))
        .hasSize(13)
        .contains(
            List.of(
                "target",
                double.class,
                Table.HOLDING_REGISTERS,
                0,
                "°C",
                "The wanted temperature."),
            List.of("zones[1].degrees", short.class, Table.INPUT_REGISTERS, 2, "", ""));
    assertThat(proxy.root().find("zone_count")).isSameAs(UnknownModelsTest_HeaterPoints.ZONE_COUNT);
    assertThatThrownBy(() -> proxy.root().find("traget"))
        .hasMessage("\"traget\" is no field of Heater; did you mean target?");
    Point<?, ?> zone = proxy.root().find("zones").find("[1]");
    assertThat(zone.find("Degrees").name()).isEqualTo("zones[1].degrees");
    assertThatThrownBy(() -> zone.find("target")).hasMessageContaining("no field of zones[1]");
  }

  @Test
  void aReadingAndASnapshotAreOrderedMapsWithNullForAbsent() {
    assertThat(readAll(proxy).keySet())
        .containsExactly(
            "on",
            "target",
            "mode",
            "allowed",
            "label",
            "steps",
            "hours",
            "since",
            "clock",
            "key",
            "zoneCount",
            "zones[0].degrees");
    assertThat(readAll(proxy))
        .containsEntry("target", null)
        .containsEntry("hours", null)
        .containsEntry("zones[0].degrees", (short) 21);
    Poll<?> poll = scope.own(new Poller()).poll(proxy, Duration.ofMillis(20)).start();
    Scope.await("a round", () -> poll.latest().isPresent());
    assertThat(poll.latest().orElseThrow().toMap().keySet())
        .containsExactlyElementsOf(readAll(proxy).keySet());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          target ; 21.5                 ; 06 0000 00D7
          target ; null                 ; 06 0000 FFFF
          mode   ; full-power           ; 06 0001 0002
          mode   ; 1                    ; 06 0001 0001
          allowed; [OFF, FULL_POWER]    ; 06 0002 0005
          allowed; ''                   ; 06 0002 0000
          label  ; null                 ; 10 0003 0002 04 6E75 6C6C
          steps  ; -1, 0x10             ; 10 0005 0002 04 FFFF 0010
          hours  ; 4e9                  ; 10 0007 0002 04 EE6B 2800
          since  ; 1970-01-01T00:01:00Z ; 10 0009 0002 04 0000 003C
          clock  ; 2021-08-22 11:11:12  ; 10 000B 0003 06 1508 160B 0B0C
          key    ; 0A ff                ; 06 000E 0AFF
          on     ; ON                   ; 05 0000 FF00
          """)
  void aFieldIsSetFromText(String name, String text, String request) {
    write(proxy, name, text);
    assertThat(requests).containsExactly(Hex.plain(request));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          target   ; 21,5       ; decimal point
          target   ; 21f        ; no number
          target   ; ''         ; no number
          target   ; 1e999      ; out of range
          mode     ; ekco       ; did you mean ECO?
          mode     ; 7          ; none of the codes
          steps    ; 1          ; 2 elements
          steps    ; 1, 40000   ; out of range
          steps    ; 1, null    ; null cannot be written
          hours    ; 1.5        ; no whole number
          hours    ; -1         ; does not fit
          clock    ; 22.08.2021 ; no time
          on       ; null       ; null cannot be written
          zones    ; 1          ; is a block
          """)
  void badTextIsRefusedByProxyAndMap(String name, String text, String cause) {
    assertThatThrownBy(() -> write(proxy, name, text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("Heater." + name, cause);
    assertThatThrownBy(() -> map.setText(map.root().find(name), text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("Heater." + name, cause);
    assertThat(requests).isEmpty();
    assertThat(map.<Heater>read(now -> now))
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .isEqualTo(new Heater());
  }

  @Test
  void aMapTakesTextForWhatMastersCannotWrite() {
    map.setText(map.root().find("zones[1].degrees"), "-4");
    map.setText(map.root().find("zoneCount"), "2");
    assertThat(Hex.ask("04 0000 0003", map)).isEqualTo(Hex.plain("04 06 0002 0015 FFFC"));
  }

  @Test
  void staleDataIsAnExceptionUntilTheNextUpdate() {
    map.staleAfter(Scope.PATIENT);
    assertThat(
            Stream.of("04 0000 0001", "01 0000 0001", "17 0001 0001 0001 0001 02 0002")
                .map(request -> Hex.ask(request, map)))
        .containsExactly("840B", "810B", "970B");
    map.update(heater -> heater.on = true);
    assertThat(Hex.ask("03 0001 0001", map)).isEqualTo("03020000");
    map.staleAfter(Duration.ofMillis(50));
    Scope.await(
        "staleness, though masters write",
        () ->
            Hex.ask("06 0001 0001", map).equals("0600010001")
                && Hex.ask("01 0000 0001", map).equals("810B"));
    Scope.await(
        "an update to count",
        () -> {
          map.update(heater -> {});
          return Hex.ask("01 0000 0001", map).equals("010101");
        });
  }
}
