package io.typedmodbus.sample.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.annotation.HoldingRegister;
import io.typedmodbus.annotation.ModbusDevice;
import io.typedmodbus.frame.FrameParser;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.LengthRule;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.pdu.VendorFunction;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.SlaveHandler;
import io.typedmodbus.slave.Verdict;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Scope;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The limits that the manual warns of are as it says. */
class ProtocolLimitsTest {
  @ModbusDevice(maxRegisters = 1)
  static class Label {
    @HoldingRegister(addr = 0, length = 3)
    String text;
  }

  @RegisterExtension final Scope scope = new Scope();
  private final RegisterBank bank =
      new RegisterBank().set(Table.HOLDING_REGISTERS, 0, 0x6161, 0x6161, 0x6161);

  /** A frame of the value 0 is damaged at random in its data, and must pass about so often. */
  @ParameterizedTest
  @CsvSource({"RTU, 2000000, 15, 50", "ASCII, 100000, 320, 460", "TCP, 1000, 1000, 1000"})
  void damageSometimesPassesAChecksum(Framing framing, int frames, int least, int most) {
    byte[] frame = Hex.bytes(Hex.frame(framing, 1, "01 03 04 0000 0000"));
    FrameParser parser = FrameParser.forResponses(framing);
    SplittableRandom random = new SplittableRandom(15);
    byte[] data = new byte[4];
    int passed = 0;
    for (int i = 0; i < frames; i++) {
      random.nextBytes(data);
      byte[] damage =
          framing == Framing.ASCII
              ? Hex.plain(Hex.of(data)).getBytes(StandardCharsets.US_ASCII)
              : data;
      System.arraycopy(
          damage,
          0,
          frame,
          framing == Framing.RTU ? 3 : framing == Framing.ASCII ? 7 : 9,
          damage.length);
      passed += parser.scanToEnd(frame, 0, frame.length) == FrameParser.Status.FRAME ? 1 : 0;
    }
    assertThat(passed).isBetween(least, most);
  }

  @Test
  void aDuplicatedDatagramIsWrittenTwice() throws Exception {
    AtomicInteger writes = new AtomicInteger();
    ModbusSlave slave =
        scope.own(
            ModbusSlave.udp(Scope.LOOPBACK, 0)
                .unit(1, bank)
                .afterRequest((request, verdict) -> writes.incrementAndGet())
                .start());
    byte[] write = Hex.bytes("0001 0000 0006 01 06 0000 002A");
    DatagramSocket network = scope.own(new DatagramSocket(0, InetAddress.getLoopbackAddress()));
    for (int i = 0; i < 2; i++) {
      network.send(
          new DatagramPacket(write, write.length, network.getLocalAddress(), slave.port()));
    }
    Scope.await("both writes", () -> writes.get() == 2);
    assertThat(bank.get(Table.HOLDING_REGISTERS, 0, 1)).containsExactly(42);
  }

  @Test
  void severalRequestsAreNoSnapshotAndEachHasItsDeadline() {
    ModbusSlave slave =
        scope.serve(
            builder ->
                builder
                    .unit(1, bank)
                    .afterRequest(
                        (request, verdict) -> {
                          bank.set(Table.HOLDING_REGISTERS, 0, 0x6262, 0x6262, 0x6262);
                          Scope.injectPause(600);
                        }));
    ModbusUnit unit =
        scope.connect(slave.port(), builder -> builder.timeout(Duration.ofMillis(1500))).unit(1);
    assertThat(new ProtocolLimitsTest_LabelProxy(unit).readText()).isEqualTo("aabbbb");
  }

  @Test
  void aSlowDeviceMayCarryOutAWriteAfterItsCallHasFailed() {
    Semaphore begun = new Semaphore(0);
    ModbusSlave slave =
        scope.serve(
            builder ->
                builder
                    .unit(1, bank)
                    .beforeRequest(
                        request -> {
                          begun.acquireUninterruptibly();
                          return Verdict.allow();
                        }));
    ModbusUnit unit =
        scope.connect(slave.port(), builder -> builder).unit(1).withTimeout(Duration.ofMillis(500));
    assertThat(
            Scope.failureOf(
                    unit.sendAsync(Requests.writeSingleRegister(0, 42)),
                    ModbusTimeoutException.class)
                .isOutcomeUnknown())
        .isTrue();
    begun.release();
    Scope.await("the write to land", () -> bank.get(Table.HOLDING_REGISTERS, 0, 1)[0] == 42);
  }

  @Test
  void aQueueHoldsAtMost31Values() {
    SlaveHandler queues =
        new SlaveHandler() {
          @Override
          public int[] readFifoQueue(int address) {
            return new int[address];
          }
        };
    assertThat(Hex.bytes(Hex.ask("18 001F", queues))).hasSize(5 + 2 * 31);
    assertThat(Hex.plain(Hex.ask("18 0020", queues))).isEqualTo("9803");
  }

  @Test
  void onlyAVendorFunctionMayExceed253Bytes() {
    VendorFunction plain =
        VendorFunction.of(0x41, LengthRule.countWordAt(0), LengthRule.countWordAt(0));
    assertThat(plain.request(counted(252))).isNotNull();
    assertThatIllegalArgumentException().isThrownBy(() -> plain.request(counted(253)));
    assertThatIllegalArgumentException().isThrownBy(() -> plain.withMaxDataLength(65_534));

    VendorFunction large = plain.withMaxDataLength(65_533);
    ModbusSlave slave =
        scope.serve(builder -> builder.unit(1, SlaveHandler.of(large, data -> data)));
    ModbusUnit unit = scope.connect(slave.port(), builder -> builder.vendorFunction(large)).unit(1);
    assertThat(unit.send(large.request(counted(65_533)))).isEqualTo(counted(65_533));
  }

  private static byte[] counted(int length) {
    return ByteBuffer.allocate(length).putShort((short) (length - 2)).array();
  }
}
