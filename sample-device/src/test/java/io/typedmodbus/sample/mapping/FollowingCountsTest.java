package io.typedmodbus.sample.mapping;

import static io.typedmodbus.annotation.DataType.UINT16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.InvalidValueException;
import io.typedmodbus.annotation.Block;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.ModbusBlock;
import io.typedmodbus.annotation.ModbusDevice;
import io.typedmodbus.device.RegisterMap;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.AddressRanges;
import io.typedmodbus.slave.Refusal;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.SlaveHandler;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Scope;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Blocks whose number, stride or place follows from registers, as SunSpec's do. */
class FollowingCountsTest {
  @ModbusBlock
  record Dot(
      @HoldingRegister(addr = 0) short x,
      @HoldingRegister(addr = 1, bit = 0, bitCount = 8) int y) {}

  @ModbusBlock
  record Line(
      @HoldingRegister(addr = 0) short active,
      @Block(offset = 1, count = 3, countFrom = "dotCount") List<Dot> dots) {}

  @ModbusBlock
  record Curve(
      @HoldingRegister(addr = 0) short id,
      @Block(offset = 1) Line must,
      @Block(after = "must") Line may) {}

  /** The shape of model 707. */
  @ModbusDevice(maskWrite = false)
  static class Trip {
    @HoldingRegister(addr = 0, type = UINT16)
    int dotCount;

    @HoldingRegister(addr = 1, type = UINT16)
    int curveCount;

    @Block(offset = 2, count = 3, countFrom = "curveCount")
    List<Curve> curves;
  }

  /** The shape of model 160. */
  static class Modules {
    @HoldingRegister(addr = 0)
    short id;

    @HoldingRegister(addr = 1, type = UINT16)
    int length;

    @HoldingRegister(addr = 2)
    short fixed;

    @Block(offset = 3, count = 4, lengthFrom = "length")
    List<Dot> dots;
  }

  static class Racks {
    @ModbusBlock
    record Rack(
        @HoldingRegister(addr = 0, type = UINT16) int size,
        @Block(offset = 1, count = 2, countFrom = "size") List<Dot> dots) {}

    @HoldingRegister(addr = 0, type = UINT16)
    int count;

    @Block(offset = 1, count = 3, stride = 10, countFrom = "count")
    List<Rack> racks;
  }

  @RegisterExtension final Scope scope = new Scope();

  private final List<String> requests = new CopyOnWriteArrayList<>();

  /** After the two counts, each register holds its own address. */
  private static int[] registers(int dots, int curves) {
    int[] registers = IntStream.range(0, 2 + curves * (3 + 4 * dots)).toArray();
    registers[0] = dots;
    registers[1] = curves;
    return registers;
  }

  private static List<Curve> curves(int dots, int curves) {
    AtomicInteger at = new AtomicInteger(2);
    Supplier<Dot> dot = () -> new Dot((short) at.getAndIncrement(), at.getAndIncrement());
    Supplier<Line> line =
        () -> new Line((short) at.getAndIncrement(), Stream.generate(dot).limit(dots).toList());
    return Stream.generate(() -> new Curve((short) at.getAndIncrement(), line.get(), line.get()))
        .limit(curves)
        .toList();
  }

  @Test
  void oneProxyFollowsEveryChangeOfTheCounts() {
    AtomicReference<int[]> memory = new AtomicReference<>();
    SlaveHandler device =
        new AddressRanges()
            .add(
                Table.HOLDING_REGISTERS,
                0,
                100,
                (address, count) -> {
                  if (address + count > memory.get().length) {
                    throw Refusal.illegalAddress();
                  }
                  return Arrays.copyOfRange(memory.get(), address, address + count);
                });
    FollowingCountsTest_TripProxy proxy =
        new FollowingCountsTest_TripProxy(scope.unit(requests, device));
    Random random = new Random(707);
    for (int round = 0; round < 200; round++) {
      int dots = random.nextInt(4);
      int curves = random.nextInt(4);
      memory.set(registers(dots, curves));
      List<Curve> expected = curves(dots, curves);
      if (random.nextBoolean()) {
        assertThat(proxy.readAll().curves).isEqualTo(expected);
      } else if (curves < 2) {
        assertThatThrownBy(() -> proxy.readCurvesMayActive(1))
            .isInstanceOf(InvalidValueException.class)
            .hasMessageContaining("counts only");
      } else {
        assertThat(proxy.readCurvesMayActive(1)).isEqualTo(expected.get(1).may().active());
      }
    }
    proxy.readAll();
    requests.clear();
    proxy.readAll();
    assertThat(requests).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"0, 2", "1, 3", "2, 2", "3, 3"})
  void bothRolesUseJustTheRegistersOfTheCounts(int dots, int curves) {
    int[] registers = registers(dots, curves);
    FollowingCountsTest_TripRegisterMap map = new FollowingCountsTest_TripRegisterMap(new Trip());
    ModbusUnit served = scope.unit(requests, map);
    served.writeMultipleRegisters(0, registers);
    Trip trip = map.read(now -> now);
    assertThat(served.readHoldingRegisters(0, registers.length)).isEqualTo(registers);
    assertThatThrownBy(() -> served.readHoldingRegisters(registers.length, 1))
        .hasMessageContaining("exception 02");

    RegisterBank bank = new RegisterBank().add(Table.HOLDING_REGISTERS, 0, registers.length);
    FollowingCountsTest_TripProxy proxy =
        new FollowingCountsTest_TripProxy(scope.unit(requests, bank));
    trip.curves = curves(dots, curves);
    proxy.set(proxy.root(), trip);
    assertThat(bank.get(Table.HOLDING_REGISTERS, 0, registers.length)).isEqualTo(registers);
    requests.clear();
    proxy.writeCurvesId(1, (short) 9);
    assertThat(requests).containsExactly("0300000002", "06%04X0009".formatted(5 + 4 * dots));
  }

  @Test
  void aCountFollowsFromALength() {
    RegisterBank bank = new RegisterBank().set(Table.HOLDING_REGISTERS, 40, 160, 5, 7, 1, 2, 3, 4);
    FollowingCountsTest_ModulesProxy proxy =
        new FollowingCountsTest_ModulesProxy(scope.unit(requests, bank), 40);
    Modules read = proxy.readAll();
    assertThat(read.dots).containsExactly(new Dot((short) 1, 2), new Dot((short) 3, 4));
    RegisterMap<Modules> map = new FollowingCountsTest_ModulesRegisterMap(read);
    assertThat(Stream.of("03 0005 0002", "03 0007 0001").map(request -> Hex.ask(request, map)))
        .containsExactly("030400030004", "8302");
    bank.set(Table.HOLDING_REGISTERS, 41, 4);
    assertThatThrownBy(proxy::readAll)
        .isInstanceOf(InvalidValueException.class)
        .hasMessageContaining("leaves 3 addresses for repetitions of 2");
    bank.set(Table.HOLDING_REGISTERS, 41, 1);
    assertThat(proxy.readDots()).isEmpty();
  }

  @Test
  void withAStatedStrideEachRepetitionHasItsOwnCount() {
    RegisterBank bank =
        new RegisterBank()
            .set(Table.HOLDING_REGISTERS, 0, 2, 1, 5, 6)
            .set(Table.HOLDING_REGISTERS, 11, 2, 1, 2, 3, 4);
    FollowingCountsTest_RacksProxy proxy =
        new FollowingCountsTest_RacksProxy(scope.unit(requests, bank));
    Racks read = proxy.readAll();
    assertThat(read.racks).map(rack -> rack.dots().size()).containsExactly(1, 2);
    assertThatThrownBy(() -> proxy.writeRacksDotsX(2, 0, (short) 1))
        .hasMessageContaining("counts only 2 of racks");
    assertThatThrownBy(() -> proxy.readRacksDotsX(0, 1))
        .hasMessageContaining("counts only 1 of racks[0].dots");
    assertThat(
            new FollowingCountsTest_RacksProxy(
                    scope.unit(requests, new FollowingCountsTest_RacksRegisterMap(read)))
                .readRacks())
        .isEqualTo(read.racks);
  }

  static class Measured {
    @HoldingRegister(addr = 0, type = UINT16)
    int length;

    @HoldingRegister(addr = 1, type = UINT16)
    int dotCount;

    @Block(offset = 2, count = 4, lengthFrom = "length")
    List<Line> lines;
  }

  @Test
  void aLengthIsDividedByTheStrideOfTheInnerCountThatCameWithIt() {
    RegisterBank bank = new RegisterBank().set(Table.HOLDING_REGISTERS, 0, 4, 1, 7, 8, 9);
    Measured read = new FollowingCountsTest_MeasuredProxy(scope.unit(requests, bank)).readAll();
    assertThat(read.lines).containsExactly(new Line((short) 7, List.of(new Dot((short) 8, 9))));
    FollowingCountsTest_MeasuredRegisterMap map = new FollowingCountsTest_MeasuredRegisterMap(read);
    assertThat(Hex.ask("06 0000 0005", map)).isEqualTo("8603");
    assertThatThrownBy(() -> map.setText(map.root().find("dotCount"), "9"))
        .hasMessageContaining("0 to 3");
  }

  static class Sparse {
    @ModbusBlock
    record Cell(@HoldingRegister(addr = 0, optional = true) Short value) {}

    @HoldingRegister(addr = 0, type = UINT16, absent = 0xFFFF)
    Integer count;

    @Block(offset = 1, count = 4, countFrom = "count")
    List<Cell> cells;

    @Block(after = "cells")
    Cell tail;
  }

  @Test
  void whatWasRefusedForAnOldCountIsNotTakenForMissing() {
    Sparse served = new Sparse();
    served.cells = IntStream.range(0, 4).mapToObj(i -> new Sparse.Cell((short) i)).toList();
    served.tail = new Sparse.Cell((short) 9);
    FollowingCountsTest_SparseRegisterMap map = new FollowingCountsTest_SparseRegisterMap(served);
    FollowingCountsTest_SparseProxy proxy =
        new FollowingCountsTest_SparseProxy(scope.unit(requests, map));
    for (int count : new int[] {4, 1, 4}) {
      map.update(now -> now.count = count);
      Sparse read = proxy.readAll();
      assertThat(read.cells).isEqualTo(served.cells.subList(0, count));
      assertThat(read.tail).isEqualTo(served.tail);
    }
    map.update(now -> now.count = null);
    assertThatThrownBy(proxy::readTail).hasMessageContaining("count has no value");
    assertThatThrownBy(() -> proxy.writeTailValue((short) 1))
        .hasMessageContaining("count has no value");
  }
}
