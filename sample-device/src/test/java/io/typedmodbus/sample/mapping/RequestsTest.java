package io.typedmodbus.sample.mapping;

import static io.typedmodbus.annotation.DataType.INT16;
import static io.typedmodbus.annotation.DataType.UINT16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.typedmodbus.DeviceException;
import io.typedmodbus.InvalidValueException;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.ModbusDevice;
import io.typedmodbus.annotation.Numbering;
import io.typedmodbus.annotation.Range;
import io.typedmodbus.annotation.WriteFunction;
import io.typedmodbus.device.BatchWriteException;
import io.typedmodbus.device.Reading;
import io.typedmodbus.device.WriteBatch;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.RequestInfo;
import io.typedmodbus.slave.Verdict;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.Scope;
import java.net.ServerSocket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which requests a proxy sends. */
class RequestsTest {
  private static final Table HOLDING = Table.HOLDING_REGISTERS;

  static class Scattered {
    @HoldingRegister(addr = 0x710, type = UINT16, length = 3)
    int[] first;

    @HoldingRegister(addr = 0x780, writeFunction = WriteFunction.MULTIPLE)
    short second;

    @HoldingRegister(addr = 0x1200, type = UINT16, length = 2, writeFunction = WriteFunction.SINGLE)
    int[] third;
  }

  @ModbusDevice(
      numbering = Numbering.MODICON,
      maxRegisters = 5,
      maxGap = 3,
      unreadableHoldingRegisters = @Range(from = 40012, to = 40012))
  static class Gappy {
    @HoldingRegister(addr = 40001)
    float a;

    @HoldingRegister(addr = 40003)
    float b;

    @HoldingRegister(addr = 40005)
    float c;

    @HoldingRegister(addr = 40009)
    short d;

    @HoldingRegister(addr = 40011)
    short e;

    @HoldingRegister(addr = 400013)
    short f;
  }

  static class Distant {
    @HoldingRegister(addr = 0, type = INT16, scaleFactor = "factor")
    double value;

    @HoldingRegister(addr = 9, absent = 0x8000)
    Short factor;
  }

  @RegisterExtension final Scope scope = new Scope();
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private final RegisterBank bank = new RegisterBank().add(HOLDING, 0, 0x1300);
  private volatile Function<RequestInfo, Verdict> gate = request -> Verdict.allow();

  private ModbusUnit unit(int maxInFlight) {
    ModbusSlave slave =
        scope.serve(
            builder ->
                builder
                    .unit(1, bank)
                    .beforeRequest(
                        request -> {
                          requests.add(Hex.of(request.pdu()));
                          return gate.apply(request);
                        }));
    return scope.connect(slave.port(), master -> master.maxInFlight(maxInFlight)).unit(1);
  }

  private void assertSent(String... expected) {
    assertThat(requests).containsExactlyElementsOf(Stream.of(expected).map(Hex::plain).toList());
    requests.clear();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void gapsAreNotCrossedUnlessDeclaredAndARefusedBlockLosesNoOther(int maxInFlight) {
    RequestsTest_ScatteredProxy proxy = new RequestsTest_ScatteredProxy(unit(maxInFlight));
    bank.set(HOLDING, 0x1200, 8, 9);
    assertThat(proxy.readAll().third).containsExactly(8, 9);
    assertSent("03 0710 0003", "03 0780 0001", "03 1200 0002");

    gate = request -> request.address() == 0x780 ? Verdict.refuse(2) : Verdict.allow();
    Reading<Scattered> reading = proxy.read(proxy.root().parts());
    assertThat(reading.get(RequestsTest_ScatteredPoints.THIRD)).containsExactly(8, 9);
    assertThat(reading.failure(RequestsTest_ScatteredPoints.SECOND))
        .containsInstanceOf(DeviceException.class);
    assertThatThrownBy(proxy::readAll).hasMessageStartingWith("Scattered.second:");
  }

  @Test
  void readAllIsPipelined() throws Exception {
    ServerSocket server = scope.own(Peer.listen());
    Future<Scattered> all =
        new RequestsTest_ScatteredProxy(
                scope.connect(server.getLocalPort(), master -> master.maxInFlight(3)).unit(1))
            .async()
            .readAll();
    Peer device = scope.own(Peer.of(server.accept()));
    device.take(3 * 12);
    device.send(
        Hex.mbap(3, "01 03 04 0008 0009")
            + Hex.mbap(2, "01 03 02 0007")
            + Hex.mbap(1, "01 03 06 0001 0002 0003"));
    assertThat(all.get().second).isEqualTo((short) 7);
  }

  @Test
  void aPlanSplitsBetweenFieldsAndAvoidsUnreadableRanges() {
    assertThat(new RequestsTest_GappyProxy(unit(1)).plan().toString().lines())
        .containsExactly(
            "read holding registers 0..3 (40001..40004): Gappy.a, b",
            "read holding registers 4..5 (40005..40006): Gappy.c",
            "read holding registers 8..10 (40009..40011): Gappy.d, e",
            "read holding register 12 (40013): Gappy.f");
  }

  @Test
  void aRefusedGapIsSplitAndRemembered() {
    RequestsTest_GappyProxy proxy = new RequestsTest_GappyProxy(unit(1));
    gate = request -> request.touches(HOLDING, 9, 9) ? Verdict.refuse(2) : Verdict.allow();
    assertThat(proxy.read(RequestsTest_GappyPoints.D, RequestsTest_GappyPoints.E).isComplete())
        .isTrue();
    assertSent("03 0008 0003", "03 0008 0001", "03 000A 0001");
    proxy.readAll();
    assertSent("03 0000 0004", "03 0004 0005", "03 000A 0001", "03 000C 0001");
  }

  @Test
  void aGapThatWasRefusedOnceIsCrossedAgain() {
    RequestsTest_GappyProxy proxy = new RequestsTest_GappyProxy(unit(1));
    gate = request -> requests.size() == 1 ? Verdict.refuse(2) : Verdict.allow();
    for (int i = 0; i < 10; i++) {
      proxy.read(RequestsTest_GappyPoints.D, RequestsTest_GappyPoints.E);
    }

    assertThat(requests).endsWith(Hex.plain("03 0008 0003"));
  }

  @Test
  void theWriteFunctionIsSelectable() {
    RequestsTest_ScatteredProxy proxy = new RequestsTest_ScatteredProxy(unit(1));
    proxy.writeSecond((short) 1);
    proxy.writeThird(new int[] {2, 3});
    assertSent("10 0780 0001 02 0001", "06 1200 0002", "06 1201 0003");
  }

  @Test
  void aBatchMergesNeighboursAndSaysWhatWasWritten() {
    gate = request -> request.address() == 8 ? Verdict.refuse(4) : Verdict.allow();
    WriteBatch<Gappy> batch =
        new RequestsTest_GappyProxy(unit(1))
            .batch()
            .set(RequestsTest_GappyPoints.A, 1f)
            .set(RequestsTest_GappyPoints.B, 2f)
            .set(RequestsTest_GappyPoints.D, (short) 4)
            .set(RequestsTest_GappyPoints.E, (short) 5);
    BatchWriteException failure = catchThrowableOfType(BatchWriteException.class, batch::write);
    assertSent("10 0000 0004 08 3F80 0000 4000 0000", "06 0008 0004");
    assertThat(failure.written())
        .containsExactly(RequestsTest_GappyPoints.A, RequestsTest_GappyPoints.B);
    assertThat(failure)
        .hasMessageEndingWith("Written: a, b. Not written: d, e.")
        .hasCauseInstanceOf(DeviceException.class);
  }

  @Test
  void aBitIsWrittenByMaskOrElseByReadModifyWrite() {
    EverythingProxy proxy = new EverythingProxy(unit(1));
    bank.set(HOLDING, 6, 0x8F02);
    proxy.writeEnabled(true);
    assertSent("16 0006 FFFE 0001");
    gate = request -> request.function() == 0x16 ? Verdict.refuse(1) : Verdict.allow();
    proxy.writeLevel(5);
    assertSent("16 0006 FF0F 0050", "03 0006 0001", "06 0006 8F53");
    proxy.writeEnabled(false);
    assertSent("03 0006 0001", "06 0006 8F52");
  }

  @Test
  void aScaleFactorTravelsWithItsValueAndIsReadAfreshBeforeAWrite() {
    EverythingProxy proxy = new EverythingProxy(unit(1));
    bank.set(HOLDING, 33, 0x373A, 1);
    assertThat(proxy.readPower()).isEqualTo(141_380);
    bank.set(HOLDING, 34, 0xFFFF);
    proxy.writePower(5.1);
    assertSent("03 0021 0002", "03 0022 0001", "06 0021 0033");
  }

  @Test
  void aDistantScaleFactorIsReadBeforeAndAfterUntilItHoldsStill() {
    RequestsTest_DistantProxy proxy = new RequestsTest_DistantProxy(unit(1));
    bank.set(HOLDING, 0, 5000);
    gate =
        request -> {
          if (requests.size() == 3) {
            bank.set(HOLDING, 0, 500).set(HOLDING, 9, 1);
          }
          return Verdict.allow();
        };
    assertThat(proxy.readValue()).isEqualTo(5000);
    assertThat(requests).hasSize(8);

    gate =
        request -> {
          bank.set(HOLDING, 9, requests.size() % 3);
          return Verdict.allow();
        };
    assertThatThrownBy(proxy::readValue)
        .isInstanceOf(InvalidValueException.class)
        .hasMessageContaining("changed during each of 3 tries");

    gate = request -> Verdict.allow();
    bank.set(HOLDING, 9, 0x8000);
    assertThat(proxy.readValue()).isNaN();
    assertThatThrownBy(() -> proxy.writeValue(1)).hasMessageContaining("without this scale factor");
  }

  @Test
  void asyncCallsKeepTheirOrder() {
    EverythingProxy.Async async = new EverythingProxy(unit(4)).async();
    List<CompletableFuture<?>> calls =
        List.of(async.writePower(7), async.writeExponent((short) 2), async.readPower());
    assertThat(calls.get(2).join()).isEqualTo(700.0);
  }
}
