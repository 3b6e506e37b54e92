package io.typedmodbus.sample.mapping;

import static io.typedmodbus.annotation.DataType.UINT16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.DeviceException;
import io.typedmodbus.annotation.Access;
import io.typedmodbus.annotation.Block;
import io.typedmodbus.annotation.Coil;
import io.typedmodbus.annotation.DataType;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.ModbusBlock;
import io.typedmodbus.annotation.ModbusDevice;
import io.typedmodbus.annotation.Numbering;
import io.typedmodbus.annotation.Range;
import io.typedmodbus.device.Point;
import io.typedmodbus.device.Reading;
import io.typedmodbus.device.RegisterMap;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.poll.Poll;
import io.typedmodbus.poll.Poller;
import io.typedmodbus.poll.Quality;
import io.typedmodbus.poll.Snapshot;
import io.typedmodbus.slave.AddressRanges;
import io.typedmodbus.slave.Refusal;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.RegisterSpan;
import io.typedmodbus.slave.SlaveHandler;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Scope;
import java.time.Duration;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * Firmware that lacks some registers, and devices that are particular about what one read covers.
 */
class MissingRegistersTest {
  static class Firmware {
    @ModbusBlock
    record Pair(@HoldingRegister(addr = 0) short left, @HoldingRegister(addr = 1) short right) {}

    @HoldingRegister(addr = 0)
    short first;

    @HoldingRegister(addr = 1, type = UINT16, optional = true)
    Integer added;

    @HoldingRegister(addr = 2)
    short second;

    @HoldingRegister(addr = 3, type = DataType.INT16, optional = true)
    OptionalInt factor;

    @HoldingRegister(addr = 4, type = UINT16, scaleFactor = "factor", access = Access.READ_ONLY)
    double scaled;

    @Block(offset = 5)
    Pair pair;

    @Coil(addr = 0, optional = true)
    Boolean relay;
  }

  @ModbusDevice(
      numbering = Numbering.ONE_BASED,
      reservedHoldingRegisters = @Range(from = 2, to = 4),
      wholeHoldingRegisters = @Range(from = 7, to = 10),
      wholeCoils = @Range(from = 1, to = 16))
  static class Particular {
    @HoldingRegister(addr = 1)
    short before;

    @HoldingRegister(addr = 5, length = 2)
    short[] after;

    @HoldingRegister(addr = 8)
    short inside;

    @HoldingRegister(addr = 9, bit = 1)
    boolean flag;

    @HoldingRegister(addr = 11)
    short next;

    @Coil(addr = 10)
    boolean coil;
  }

  @RegisterExtension final Scope scope = new Scope();

  private final List<String> requests = new CopyOnWriteArrayList<>();

  /** Each register holds its own address. */
  private static RegisterBank without(Integer... missing) {
    RegisterBank bank = new RegisterBank();
    IntStream.range(0, 12)
        .filter(at -> !List.of(missing).contains(at))
        .forEach(at -> bank.set(Table.HOLDING_REGISTERS, at, at));
    return bank;
  }

  private MissingRegistersTest_FirmwareProxy proxy(SlaveHandler device) {
    return new MissingRegistersTest_FirmwareProxy(scope.unit(requests, device));
  }

  @Test
  void anOptionalFieldIsAbsentAndIsTriedAgainNowAndThen() {
    RegisterBank bank = without(1);
    MissingRegistersTest_FirmwareProxy proxy = proxy(bank);
    Firmware read = proxy.readAll();
    assertThat(Arrays.asList(read.added, read.second, read.scaled, read.relay))
        .containsExactly(null, (short) 2, 4000.0, null);
    requests.clear();
    proxy.readAll();
    assertThat(proxy.readAdded()).isNull();
    assertThat(requests).containsExactly("0300000001", "0300020005");

    bank.set(Table.HOLDING_REGISTERS, 1, 9);
    assertThat(Stream.generate(proxy::readAll).limit(8).map(each -> each.added).toList())
        .startsWith((Integer) null)
        .endsWith(9);
  }

  @Test
  void soItIsWhenReadAloneOrAsAScaleFactor() throws Exception {
    assertThat(proxy(without(1)).readAdded()).isNull();
    assertThat(proxy(without(1)).async().readAdded().get()).isNull();
    assertThat(proxy(without(3)).readScaled()).isNaN();
    assertThat(proxy(without(3)).readAll().factor).isEmpty();
  }

  @Test
  void otherFailuresAreNoAbsence() {
    assertThatThrownBy(proxy(without(1, 2))::readAll)
        .isInstanceOf(DeviceException.class)
        .hasMessageContaining("Firmware.second");
    SlaveHandler failing =
        new AddressRanges()
            .add(
                Table.HOLDING_REGISTERS,
                1,
                1,
                (address, count) -> {
                  throw new Refusal(4);
                });
    assertThatThrownBy(proxy(failing)::readAdded).hasMessageContaining("exception 04");
  }

  @Test
  void writingBackLeavesItOutAndAMapLacksItToo() {
    MissingRegistersTest_FirmwareProxy proxy = proxy(without(1));
    Firmware read = proxy.readAll();
    proxy.set(proxy.root(), read);
    MissingRegistersTest_FirmwareRegisterMap map =
        new MissingRegistersTest_FirmwareRegisterMap(read);
    assertThat(
            Stream.of(
                    "03 0000 0003", "03 0002 0001", "01 0000 0001", "06 0001 0007", "03 0000 0002")
                .map(request -> Hex.ask(request, map)))
        .containsExactly("8302", "03020002", "8102", "0600010007", "030400000007");
  }

  @Test
  void anyMissingRegistersFailJustTheirOwnPoints() {
    for (int missing = 0; missing < 1 << 7; missing += 3) {
      BitSet lacking = BitSet.valueOf(new long[] {missing & ~8});
      MissingRegistersTest_FirmwareProxy proxy =
          proxy(without(lacking.stream().boxed().toArray(Integer[]::new)));
      Reading<Firmware> reading = proxy.read(proxy.root().fields());
      assertThat(
              reading.points().stream()
                  .filter(point -> reading.failure(point).isPresent())
                  .map(Point::address))
          .containsExactlyElementsOf(lacking.stream().filter(at -> at != 1).boxed().toList());
      assertThat(reading.toMap()).containsEntry("added", lacking.get(1) ? null : 1);
    }
  }

  @Test
  void inAPollOfTheWholeDeviceTooAndItRecovers() {
    RegisterBank bank = without(5);
    Poll<Firmware> poll = scope.own(new Poller()).poll(proxy(bank), Duration.ofMillis(20)).start();
    Scope.await(
        "a good field",
        () ->
            poll.latest()
                .filter(
                    round ->
                        round.get(MissingRegistersTest_FirmwarePoints.PAIR_RIGHT).quality()
                            == Quality.GOOD)
                .isPresent());
    Snapshot<Firmware> snapshot = poll.latest().orElseThrow();
    assertThat(snapshot.get(MissingRegistersTest_FirmwarePoints.PAIR_LEFT).quality())
        .isEqualTo(Quality.FAILED);
    assertThat(snapshot.toMap())
        .containsOnlyKeys("relay", "first", "added", "second", "factor", "scaled", "pair.right");
    bank.set(Table.HOLDING_REGISTERS, 5, 5);
    Scope.await("a good round", () -> poll.latest().orElseThrow().quality() == Quality.GOOD);
  }

  @Test
  void aDeviceThatRefusesOnlyTheMergedReadIsReadInParts() {
    SlaveHandler device =
        new SlaveHandler() {
          @Override
          public void readHoldingRegisters(RegisterSpan registers) {
            if (registers.address() < 2 && registers.address() + registers.count() > 2) {
              throw Refusal.illegalAddress();
            }
          }
        };
    Reading<Firmware> reading =
        proxy(device)
            .read(
                MissingRegistersTest_FirmwarePoints.FIRST,
                MissingRegistersTest_FirmwarePoints.ADDED,
                MissingRegistersTest_FirmwarePoints.SECOND);
    assertThat(reading.toMap()).hasToString("{first=0, added=0, second=0}");
  }

  @Test
  void reservedRangesAreCrossedAndFixedBlocksAreReadWhole() {
    MissingRegistersTest_ParticularProxy proxy =
        new MissingRegistersTest_ParticularProxy(
            scope.unit(requests, without().add(Table.COILS, 0, 16).set(Table.COILS, 9, 1)));
    Particular read = proxy.readAll();
    assertThat(requests).containsExactly("0100000010", "0300000006", "0300060004", "03000A0001");
    requests.clear();
    assertThat(List.of(proxy.readInside(), proxy.readCoil(), read.inside, read.next))
        .containsExactly((short) 7, true, (short) 7, (short) 10);
    assertThat(requests).containsExactly("0300060004", "0100000010");
    RegisterMap<Particular> map = new MissingRegistersTest_ParticularRegisterMap(read);
    assertThat(Hex.ask("03 0000 000A", map))
        .isEqualTo(Hex.plain("03 14 0000 0000 0000 0000 0004 0005 0000 0007 0000 0000"));
  }

  @Test
  void aFieldThatTakesAWriteIsNoLongerMissing() {
    MissingRegistersTest_FirmwareProxy proxy =
        proxy(new MissingRegistersTest_FirmwareRegisterMap(new Firmware()));
    assertThat(proxy.readAdded()).isNull();
    proxy.writeAdded(5);
    assertThat(proxy.readAdded()).isEqualTo(5);
  }

  @ModbusDevice(wholeHoldingRegisters = @Range(from = 1, to = 4))
  static class Shared {
    @HoldingRegister(addr = 0, bit = 0)
    boolean required = true;

    @HoldingRegister(addr = 0, bit = 1, optional = true)
    Boolean flag;

    @HoldingRegister(addr = 1)
    short count;

    @HoldingRegister(addr = 2, optional = true)
    Short extra;

    @Block(offset = 3, count = 1, countFrom = "count")
    List<Firmware.Pair> pairs;
  }

  @Test
  void aMapServesZerosForWhatCannotBeMissingAlone() {
    assertThat(Hex.ask("03 0000 0005", new MissingRegistersTest_SharedRegisterMap(new Shared())))
        .isEqualTo(Hex.plain("03 0A 0001 0000 0000 0000 0000"));
  }
}
