package io.typedmodbus.sample.mapping;

import static io.typedmodbus.annotation.DataType.UINT16;
import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.ModbusDevice;
import io.typedmodbus.slave.Refusal;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Scope;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegisterMapTest {
  /** Accessors of both styles, one of which can refuse. */
  static class Guarded {
    @HoldingRegister(addr = 0)
    private short first = 1;

    @HoldingRegister(addr = 1)
    private short second = 2;

    short first() {
      return first;
    }

    Guarded first(short value) {
      first = value;
      return this;
    }

    short getSecond() {
      return second;
    }

    void setSecond(short value) {
      if (value < 0) {
        throw value == -1 ? new Refusal(6) : new IllegalStateException("negative");
      }
      second = value;
    }
  }

  record Window(
      @HoldingRegister(addr = 0) short low, @HoldingRegister(addr = 1) short high, String note) {
    Window {
      if (low > high) {
        throw new IllegalArgumentException("upside down");
      }
    }
  }

  @ModbusDevice(maxRegisters = 2, maxGap = 2)
  static class Narrow {
    @HoldingRegister(addr = 0, length = 4)
    String text = "";

    @HoldingRegister(addr = 6, type = UINT16, length = 5)
    int[] list = new int[5];

    @HoldingRegister(addr = 20)
    short far;
  }

  @RegisterExtension final Scope scope = new Scope();
  private final Everything served = new Everything();
  private final EverythingRegisterMap map = new EverythingRegisterMap(served);

  @ParameterizedTest
  @CsvSource({
    "03 0025 0001, 8302", "03 0029 0001, 8302", "06 0000 0001, 8602",
        "10 0001 0002 04 0001 0001, 9002", "06 0008 4142, 8602", "06 000E 0001, 8602",
        "10 0023 0003 06 0000 0200 0001, 9002",
    "16 0006 7FFF 8000, 9602", "16 0000 FFFE 0001, 9602", "10 0000 0003 06 4366 0000 01F5, 9003",
        "06 0005 0001, 8603", "06 0007 0002, 8603", "06 0012 000A, 8603",
        "10 0008 0003 06 C3C3 C3C3 C3C3, 9003",
    "17 0025 0001 0002 0001 02 0001, 9702", "05 000B FF00, 8502"
  })
  void aRefusedRequestChangesNothing(String request, String reply) {
    String before = Hex.ask("03 0000 0025", map);
    assertThat(Hex.ask(request, map)).isEqualTo(reply);
    assertThat(Hex.ask("03 0000 0025", map)).isEqualTo(before).hasSize(152);
  }

  @Test
  void aReadMayStartAndEndInsideValues() {
    map.update(model -> model.voltage = 230.20001f);
    map.update(model -> model.counts = new int[] {0x10002, 0x30004});
    assertThat(Hex.ask("03 0001 0001", map)).isEqualTo("03023334");
    assertThat(Hex.ask("03 000F 0002", map)).isEqualTo("030400010004");
    assertThat(Hex.ask("04 0000 0002", map)).isEqualTo("040443E63334");
  }

  @Test
  void options() {
    map.unmappedReadsAsZero().mergePartialWrites();
    assertThat(Hex.ask("03 0025 0002", map)).isEqualTo("030400000000");
    Hex.ask("06 0000 4367", map);
    Hex.ask("06 0001 8000", map);
    assertThat(served.voltage).isEqualTo(231.5f);
  }

  @Test
  void answersMaskWriteReadWriteAndIdentification() {
    List<String> written = new ArrayList<>();
    map.onWrite(points -> points.forEach(point -> written.add(point.name())));
    served.level = 9;
    served.busy = true;
    assertThat(Hex.ask("16 0006 FFFE 0001", map)).isEqualTo("160006FFFE0001");
    assertThat(Hex.ask("17 0006 0002 0007 0001 02 0200", map)).isEqualTo("170480910200");
    assertThat(written).containsExactly("enabled", "alarms");
    assertThat(Hex.ask("2B 0E 04 05", map))
        .endsWith(Hex.of("Everything".getBytes(StandardCharsets.UTF_8)));
  }

  @Test
  void arraysTakeWritesOfSomeElements() {
    served.counts[0] = 5;
    Hex.ask("10 0010 0002 04 0007 0000", map);
    Hex.ask("0F 0000 0003 01 05", map);
    assertThat(served.counts).containsExactly(5, 7);
    assertThat(served.relay).isTrue();
    assertThat(served.outputs).startsWith(false, true, false);
  }

  @Test
  void aStatusAndACommandShareAnAddress() {
    served.status = 3;
    Hex.ask("06 0028 0009", map);
    assertThat(served.command).isEqualTo(9);
    assertThat(Hex.ask("03 0028 0001", map)).isEqualTo("03020003");
  }

  @Test
  void aValueAndItsScaleFactorMayArriveTogether() {
    Hex.ask("10 0021 0002 04 0C81 FFFF", map);
    assertThat(served.power).isEqualTo(320.1);
  }

  @Test
  void aValueThatDoesNotFitItsRegistersIsNeverServedWrong() {
    served.level = 16;
    assertThat(Hex.ask("03 0006 0001", map)).isEqualTo("8304");
  }

  @Test
  void aSetterThatThrowsHasEarlierFieldsRestored() {
    Guarded guarded = new Guarded();
    RegisterMapTest_GuardedRegisterMap guardedMap = new RegisterMapTest_GuardedRegisterMap(guarded);
    assertThat(Hex.ask("10 0000 0002 04 0009 FFFE", guardedMap)).isEqualTo("9004");
    assertThat(Hex.ask("10 0000 0002 04 0009 FFFF", guardedMap)).isEqualTo("9006");
    assertThat(Hex.ask("03 0000 0002", guardedMap)).isEqualTo("030400010002");
  }

  @Test
  void aRecordIsSwappedWhole() {
    RegisterMapTest_WindowRegisterMap window =
        new RegisterMapTest_WindowRegisterMap(new Window((short) 1, (short) 2, "kept"));
    assertThat(Hex.ask("06 0000 0005", window)).isEqualTo("8604");
    Hex.ask("10 0000 0002 04 0005 0006", window);
    assertThat(window.get()).isEqualTo(new Window((short) 5, (short) 6, "kept"));
  }

  @Test
  void listenersRunAfterTheChangeOutsideTheLockAndCannotBreakTheSlave() {
    List<Object> seen = new ArrayList<>();
    map.onWrite(
        EverythingPoints.RELAY,
        (before, after) -> {
          throw new IllegalStateException("a broken listener");
        });
    map.onWrite(
        EverythingPoints.RELAY,
        (before, after) ->
            seen.addAll(List.of(before, after, served.relay, Thread.holdsLock(served))));
    assertThat(Hex.ask("05 0000 FF00", map)).isEqualTo("050000FF00");
    assertThat(seen).containsExactly(false, true, true, false);
  }

  @Test
  void aProxyWorksAgainstItsOwnMapWhateverTheLimits() {
    Narrow narrow = new Narrow();
    RegisterMapTest_NarrowRegisterMap narrowMap =
        new RegisterMapTest_NarrowRegisterMap(narrow, 1000);
    RegisterMapTest_NarrowProxy proxy =
        new RegisterMapTest_NarrowProxy(scope.unit(new ArrayList<>(), narrowMap), 1000);
    // The first request ends in the middle of the accented letter.
    proxy.writeText("abc\u00e9def");
    proxy.writeList(new int[] {1, 2, 3, 4, 5});
    assertThat(proxy.readAll()).usingRecursiveComparison().isEqualTo(narrow);
    assertThat(narrow.text).isEqualTo("abc\u00e9def");
    assertThat(Hex.ask("03 03EC 0003", narrowMap)).isEqualTo("0306000000000001");
    assertThat(Stream.of("03 03F3 0001", "03 03E7 0002").map(read -> Hex.ask(read, narrowMap)))
        .containsOnly("8302");
  }
}
