package io.typedmodbus.sample.mapping;

import static io.typedmodbus.annotation.DataType.BCD16;
import static io.typedmodbus.annotation.DataType.FLOAT16;
import static io.typedmodbus.annotation.DataType.FLOAT32;
import static io.typedmodbus.annotation.DataType.INT16;
import static io.typedmodbus.annotation.DataType.INT48;
import static io.typedmodbus.annotation.DataType.INT8;
import static io.typedmodbus.annotation.DataType.MOD10K32;
import static io.typedmodbus.annotation.DataType.MOD10K48;
import static io.typedmodbus.annotation.DataType.MOD10K64;
import static io.typedmodbus.annotation.DataType.UINT16;
import static io.typedmodbus.annotation.DataType.UINT32;
import static io.typedmodbus.annotation.DataType.UINT48;
import static io.typedmodbus.annotation.DataType.UINT8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.InvalidValueException;
import io.typedmodbus.annotation.Absent;
import io.typedmodbus.annotation.Block;
import io.typedmodbus.annotation.Endianness;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.ModbusBlock;
import io.typedmodbus.annotation.ModbusDevice;
import io.typedmodbus.device.RegisterMap;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.AddressRanges;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.SlaveHandler;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Scope;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Bytes, three-register and base-10,000 numbers, halves, clocks, and numbers whose words lie apart.
 */
class MoreTypesTest {
  static class Types {
    @HoldingRegister(addr = 0, type = INT8)
    byte low;

    @HoldingRegister(addr = 0, type = UINT8, bit = 8)
    int high;

    @HoldingRegister(addr = 1, type = INT48)
    long signed48;

    @HoldingRegister(addr = 4, type = UINT48, order = Endianness.WORD_SWAPPED)
    long unsigned48;

    @HoldingRegister(addr = 7, type = FLOAT16)
    float half;

    @HoldingRegister(addr = 8, type = MOD10K32)
    int two;

    @HoldingRegister(addr = 10, type = MOD10K48, order = Endianness.WORD_SWAPPED)
    long three;

    @HoldingRegister(addr = 13, type = MOD10K64, scale = 0.001)
    BigDecimal four;

    @HoldingRegister(addr = 17, clock = "yMdHms", absent = 0)
    LocalDateTime goodWe;

    @HoldingRegister(addr = 20, clock = "-yMDHmSS")
    LocalDateTime schneider;

    @HoldingRegister(addr = 24, clock = "YYMdHmsE", type = BCD16)
    LocalDateTime bcd;

    @HoldingRegister(addr = 28, clock = "ssmmHHddMMYY")
    LocalDateTime parts;
  }

  @ModbusDevice(
      absent = {
        @Absent(type = UINT16, value = 0xFFFF),
        @Absent(type = INT16, value = 0x8000),
        @Absent(type = FLOAT32, value = 0x7FC00000)
      })
  static class Sparse {
    @ModbusBlock
    record Phase(@HoldingRegister(addr = 0, type = INT16, scale = 0.1) double amps) {}

    @HoldingRegister(addr = 0, type = UINT16)
    Integer count;

    @HoldingRegister(
        addr = 1,
        type = UINT16,
        absent = {})
    int raw;

    @HoldingRegister(addr = 2, type = UINT16, absent = 0)
    Integer own;

    @HoldingRegister(addr = 3, bit = 0, bitCount = 8)
    int bits;

    @HoldingRegister(addr = 4)
    Optional<Float> volts;

    @Block(offset = 6)
    Phase phase;
  }

  static class Apart {
    @HoldingRegister(addr = 0, nextAddr = 2, type = UINT32, scale = 0.1)
    double near;

    @HoldingRegister(addr = 1)
    short between;

    @HoldingRegister(
        addr = 20,
        nextAddr = {501, 22},
        type = UINT48)
    long three;

    @HoldingRegister(addr = 10, nextAddr = 500, type = UINT32, order = Endianness.WORD_SWAPPED)
    long far;
  }

  private static final String REGISTERS =
      "C8FE FFFF FFFF FFFE 0003 0002 8001 C248 0012 0D80 0003 0002 0001 270F 270F 270F 270F 1508"
          + " 160B 0B0C 0010 0661 0000 0000 2026 1224 2359 5804 003A 003B 0017 0018 000C 07EA";

  @RegisterExtension final Scope scope = new Scope();

  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final RegisterBank bank =
      new RegisterBank().set(Table.HOLDING_REGISTERS, 0, Hex.words(REGISTERS));
  private final MoreTypesTest_TypesProxy proxy =
      new MoreTypesTest_TypesProxy(scope.unit(requests, bank));

  @Test
  void eachIsReadServedAndWrittenAsItsLiteralBytes() {
    Types read = proxy.readAll();
    LocalDateTime eve = LocalDateTime.of(2026, 12, 24, 23, 59, 58);
    assertThat(
            List.of(
                read.low,
                read.high,
                read.signed48,
                read.unsigned48,
                read.half,
                read.two,
                read.three,
                read.four))
        .containsExactly(
            (byte) -2,
            200,
            -2L,
            0x8001_0002_0003L,
            -3.140625f,
            183_456,
            1_0002_0003L,
            new BigDecimal("9999999999999.999"));
    assertThat(List.of(read.goodWe, read.schneider, read.bcd, read.parts))
        .containsExactly(
            LocalDateTime.of(2021, 8, 22, 11, 11, 12),
            LocalDateTime.of(2016, 6, 1, 0, 0),
            eve,
            eve);
    assertThat(Hex.ask("03 0000 0022", new MoreTypesTest_TypesRegisterMap(read)))
        .isEqualTo(Hex.plain("03 44" + REGISTERS));
    bank.add(Table.HOLDING_REGISTERS, 0, 34);
    proxy.set(proxy.root(), read);
    assertThat(bank.get(Table.HOLDING_REGISTERS, 0, 34)).isEqualTo(Hex.words(REGISTERS));
  }

  @Test
  void oneByteIsWrittenAlone() {
    proxy.writeHigh(1);
    assertThat(requests).containsExactly(Hex.plain("16 0000 00FF 0100"));
  }

  @ParameterizedTest
  @CsvSource({
    "0001, 5.9604645E-8",
    "03FF, 6.097555E-5",
    "0400, 6.1035156E-5",
    "3555, 0.33325195",
    "3C00, 1",
    "7BFF, 65504",
    "8000, -0.0",
    "FC00, -Infinity"
  })
  void halvesOfTheStandard(String bits, float value) {
    proxy.writeHalf(value);
    assertThat(requests).containsExactly("060007" + bits);
    assertThat(proxy.readHalf()).isEqualTo(value);
  }

  @Test
  void whatDoesNotFitIsRefused() {
    assertThatThrownBy(() -> proxy.writeHalf(65_520))
        .hasMessageContaining("too large for a FLOAT16");
    assertThatThrownBy(() -> proxy.writeTwo(100_000_000)).hasMessageContaining("0 to 99999999");
    assertThatThrownBy(() -> proxy.writeHigh(256)).hasMessageContaining("0 to 255");
    assertThatThrownBy(() -> proxy.writeGoodWe(LocalDateTime.of(1999, 1, 1, 0, 0)))
        .hasMessageContaining("2000 to 2255");
    assertThat(requests).isEmpty();
    bank.set(Table.HOLDING_REGISTERS, 9, 10_000).set(Table.HOLDING_REGISTERS, 17, 0x150D);
    assertThatThrownBy(proxy::readTwo)
        .isInstanceOf(InvalidValueException.class)
        .hasMessageContaining("base 10,000");
    assertThatThrownBy(proxy::readGoodWe)
        .isInstanceOf(InvalidValueException.class)
        .hasMessageContaining("MonthOfYear");
    assertThat(
            Hex.ask(
                "10 0011 0003 06 1502 1E00 0000", new MoreTypesTest_TypesRegisterMap(new Types())))
        .isEqualTo("9003");
  }

  @Test
  void aClockMayBeUnsetOrInSummerTime() {
    bank.add(Table.HOLDING_REGISTERS, 17, 3).set(Table.HOLDING_REGISTERS, 22, 0x8C1E, 59_999);
    assertThat(proxy.readGoodWe()).isNull();
    assertThat(proxy.readSchneider()).isEqualTo("2016-06-01T12:30:59.999");
  }

  @ParameterizedTest
  @ValueSource(ints = {0x7FC0, 0xFFC0, 0xFFFF, 0x7F81})
  void aDeviceStatesItsAbsentPatternsOnceAndAnyNanCounts(int nan) {
    bank.set(Table.HOLDING_REGISTERS, 0, 0xFFFF, 0xFFFF, 0xFFFF, 0xFFFF, nan, 1, 0x8000);
    Sparse read = new MoreTypesTest_SparseProxy(proxy.unit()).readAll();
    assertThat(
            Arrays.asList(read.count, read.raw, read.own, read.bits, read.volts, read.phase.amps()))
        .containsExactly(null, 0xFFFF, 0xFFFF, 0xFF, Optional.empty(), Double.NaN);
  }

  @Test
  void wordsThatLieApart() {
    bank.set(Table.HOLDING_REGISTERS, 0, 1, 7, 2)
        .set(Table.HOLDING_REGISTERS, 10, 4)
        .set(Table.HOLDING_REGISTERS, 500, 3, 6)
        .set(Table.HOLDING_REGISTERS, 20, 5, 0, 7);
    MoreTypesTest_ApartProxy apart = new MoreTypesTest_ApartProxy(proxy.unit());
    assertThat(apart.readNear()).isEqualTo(6553.8);
    assertThat(requests).containsExactly("0300000003");
    Apart read = apart.readAll();
    assertThat(List.of(read.far, read.three)).containsExactly(0x0003_0004L, 0x0005_0006_0007L);
    RegisterMap<Apart> map = new MoreTypesTest_ApartRegisterMap(read);
    assertThat(
            Stream.of(
                    "03 0000 0003", "03 000A 0001", "03 01F4 0001", "03 000A 0002", "06 0000 0001")
                .map(request -> Hex.ask(request, map)))
        .containsExactly("0306000100070002", "03020004", "03020003", "8302", "8602");
  }

  @ParameterizedTest
  @ValueSource(longs = {0xFFFC, 0xFFFD, 0xFFFE, 0xFFFF})
  void aCounterThatCarriesBetweenTwoRequestsIsNotTorn(long start) {
    AtomicLong counter = new AtomicLong(start);
    SlaveHandler device =
        new AddressRanges()
            .add(
                Table.HOLDING_REGISTERS,
                10,
                1,
                (address, count) -> new int[] {(int) counter.getAndIncrement() & 0xFFFF})
            .add(
                Table.HOLDING_REGISTERS,
                500,
                1,
                (address, count) -> new int[] {(int) counter.getAndIncrement() >> 16});
    assertThat(new MoreTypesTest_ApartProxy(scope.unit(requests, device)).readFar())
        .isBetween(start, start + 12);
  }
}
