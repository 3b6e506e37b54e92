package io.typedmodbus.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.DeviceException;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.InMemoryLink;
import io.typedmodbus.link.Link;
import io.typedmodbus.master.MasterBuilder;
import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.FileRange;
import io.typedmodbus.pdu.FileRecord;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.SlaveBuilder;
import io.typedmodbus.support.Authority;
import io.typedmodbus.support.FullDevice;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.PtyPair;
import io.typedmodbus.support.Scope;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.time.Duration;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The same promises on every framing over every link. */
class ContractTest {
  private static final Authority AUTHORITY = new Authority();
  private static final SSLContext TLS = AUTHORITY.context(AUTHORITY.issue(Scope.LOOPBACK, null));

  enum Carrier {
    TCP,
    TLS,
    UDP,
    SERIAL,
    MEMORY,
    USERS_OWN
  }

  @RegisterExtension final Scope scope = new Scope();

  static Stream<Arguments> pairs() {
    return Stream.of(Carrier.values())
        .flatMap(
            carrier -> Stream.of(Framing.values()).map(framing -> Arguments.of(carrier, framing)));
  }

  private MasterBuilder link(Carrier carrier, Function<SlaveBuilder, ModbusSlave> start)
      throws Exception {
    return switch (carrier) {
      case TCP ->
          ModbusMaster.tcp(Scope.LOOPBACK, start.apply(ModbusSlave.tcp(Scope.LOOPBACK, 0)).port());
      case TLS ->
          ModbusMaster.tcp(
                  Scope.LOOPBACK, start.apply(ModbusSlave.tcp(Scope.LOOPBACK, 0).tls(TLS)).port())
              .tls(TLS);
      case UDP ->
          ModbusMaster.udp(Scope.LOOPBACK, start.apply(ModbusSlave.udp(Scope.LOOPBACK, 0)).port());
      case SERIAL -> {
        PtyPair line = scope.own(new PtyPair());
        assertThat(start.apply(ModbusSlave.serial(line.far, PtyPair.SETTINGS)).connections())
            .isEqualTo(1);
        yield ModbusMaster.serial(line.near, PtyPair.SETTINGS);
      }
      case MEMORY -> {
        InMemoryLink link = new InMemoryLink();
        assertThat(start.apply(ModbusSlave.inMemory(link)).connections()).isEqualTo(1);
        yield ModbusMaster.inMemory(link);
      }
      case USERS_OWN -> {
        Pipe there = Pipe.open();
        Pipe back = Pipe.open();
        assertThat(start.apply(ModbusSlave.over("pipes", () -> linkOf(there, back))).connections())
            .isEqualTo(1);
        yield ModbusMaster.over("pipes", () -> linkOf(back, there));
      }
    };
  }

  private static Link linkOf(Pipe in, Pipe out) {
    return Link.of(Channels.newInputStream(in.source()), Channels.newOutputStream(out.sink()));
  }

  @ParameterizedTest
  @MethodSource("pairs")
  void everyFunctionWorks(Carrier carrier, Framing framing) throws Exception {
    FullDevice device = new FullDevice();
    RegisterBank second = new RegisterBank().add(Table.HOLDING_REGISTERS, 0, 1);
    ModbusMaster master =
        scope.own(
            link(
                    carrier,
                    slave ->
                        scope.own(
                            device
                                .serve(slave)
                                .unit(2, second)
                                .acceptBroadcasts()
                                .framing(framing)
                                .start()))
                .framing(framing)
                .vendorFunction(FullDevice.REVERSE)
                .timeout(Scope.PATIENT)
                .open());
    ModbusUnit unit = master.unit(1);

    largestRequests(unit);
    unit.writeSingleCoil(5, true);
    assertThat(unit.readCoils(4, 2)).containsExactly(false, true);
    unit.writeSingleRegister(4, 0x12);
    unit.maskWriteRegister(4, 0xF2, 0x25);
    assertThat(unit.readWriteMultipleRegisters(4, 2, 5, 0xFFFF)).containsExactly(0x17, 0xFFFF);
    assertThat(unit.readInputRegisters(8, 1)).containsExactly(10);
    assertThat(unit.readExceptionStatus()).isEqualTo(0x6D);
    assertThat(unit.diagnostics(0, 1, 2, 3)).containsExactly(1, 2, 3);
    assertThat(unit.getCommEventCounter().eventCount()).isEqualTo(14);
    assertThat(unit.getCommEventLog().messageCount()).isEqualTo(16);
    assertThat(unit.reportServerId()).isEqualTo(Hex.bytes("2A FF 4F4B"));
    unit.writeFileRecord(FileRecord.of(1, 3, 7, 8));
    assertThat(unit.readFileRecord(FileRange.of(1, 4, 1))).containsExactly(FileRecord.of(1, 4, 8));
    assertThat(unit.readFifoQueue(31)).hasSize(31);
    assertThat(unit.readDeviceIdentification(3).ids()).containsExactly(0, 1, 2, 4, 0x80, 0x81);

    assertThatThrownBy(() -> unit.readHoldingRegisters(199, 2))
        .isInstanceOf(DeviceException.class)
        .hasMessageContaining("exception 02");
    assertThatThrownBy(() -> unit.send(Requests.raw(Hex.bytes("66 0102 03"))))
        .hasMessageContaining("exception 01");
    boolean silent = carrier == Carrier.SERIAL || framing != Framing.TCP;
    assertThatThrownBy(
            () ->
                master
                    .unit(9)
                    .withTimeout(silent ? Duration.ofMillis(150) : Scope.PATIENT)
                    .readCoils(0, 1))
        .hasMessageContaining(silent ? "no reply" : "exception 0B");

    master.broadcast().writeSingleRegister(0, 77);
    assertThat(unit.readHoldingRegisters(0, 1)).containsExactly(77);
    assertThat(master.unit(2).readHoldingRegisters(0, 1)).containsExactly(77);
  }

  private static void largestRequests(ModbusUnit unit) {
    Random random = new Random(3);
    int[] registers = random.ints(123, 0, 0x10000).toArray();
    unit.writeMultipleRegisters(10, registers);
    assertThat(unit.readHoldingRegisters(10, 125)).startsWith(registers);
    boolean[] coils = new boolean[1968];
    IntStream.range(0, coils.length).forEach(i -> coils[i] = random.nextBoolean());
    unit.writeMultipleCoils(2000, coils);
    assertThat(unit.readCoils(2000, 2000)).startsWith(coils);
    assertThat(unit.readDiscreteInputs(0, 2000)).hasSize(2000);
    byte[] data = ByteBuffer.allocate(1200).putShort((short) 1198).put((byte) 9).array();
    assertThat(unit.send(FullDevice.REVERSE.request(data))).hasSize(1200).endsWith(9);
  }
}
