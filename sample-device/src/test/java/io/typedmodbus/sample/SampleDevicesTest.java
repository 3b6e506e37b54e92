package io.typedmodbus.sample;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.typedmodbus.device.Point;
import io.typedmodbus.device.Reading;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.sample.sunspec.Inverter;
import io.typedmodbus.sample.sunspec.Mppt;
import io.typedmodbus.sample.sunspec.OperatingState;
import io.typedmodbus.sample.sunspec.SunSpecChain;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.SlaveHandler;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.Scope;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * The samples against frames and registers from their vendors' manuals and from public captures.
 */
class SampleDevicesTest {
  private static final Table HOLDING = Table.HOLDING_REGISTERS;

  @RegisterExtension final Scope scope = new Scope();
  private final List<String> requests = new CopyOnWriteArrayList<>();

  private static RegisterBank bank(Table table, Map<Integer, String> registers) {
    RegisterBank bank = new RegisterBank().add(table, 0, 0x10000);
    registers.forEach((address, hex) -> bank.set(table, address, Hex.words(hex)));
    return bank;
  }

  private static String text(String text) {
    return Hex.of(text.getBytes(StandardCharsets.UTF_8));
  }

  /** Plays the frames against a proxy's call and against the map, and returns the call's result. */
  private <T> T exchange(
      String request, String reply, SlaveHandler map, Function<ModbusUnit, T> call)
      throws Exception {
    scope
        .own(Peer.connectTo(scope.serve(slave -> slave.framing(Framing.RTU).unit(1, map)).port()))
        .send(request)
        .expect(reply);
    ServerSocket server = scope.own(Peer.listen());
    ModbusUnit unit =
        scope
            .connect(
                server.getLocalPort(),
                master -> master.framing(Framing.RTU).vendorFunction(Pzem004t.RESET_ENERGY))
            .unit(1);
    Future<T> result = scope.fork(() -> call.apply(unit));
    scope.own(Peer.of(server.accept())).expect(request).send(reply);
    return result.get();
  }

  @Test
  void sdm630() throws Exception {
    Sdm630 served = new Sdm630();
    served.voltageL1 = 230.20001f;
    assertThat(
            this.<Float>exchange(
                "01 04 00 00 00 02 71 CB",
                "01 04 04 43 66 33 34 1B 38",
                new Sdm630RegisterMap(served),
                unit -> new Sdm630Proxy(unit).readVoltageL1()))
        .isCloseTo(230.2f, within(1e-4f));

    RegisterBank inputs =
        bank(
            Table.INPUT_REGISTERS,
            Map.of(
                0,
                "436A A2CB",
                6,
                "4060 354B",
                12,
                "4405 C7E8",
                52,
                "44E3 9C8A",
                62,
                "3F3A E146",
                70,
                "4247 99A6 4109 BA5E"));
    Sdm630Proxy proxy =
        new Sdm630Proxy(
            scope.unit(
                requests, inputs, bank(HOLDING, Map.of(28, "4040 0000", 0xFC00, "FFFF FFFE"))));
    Sdm630 meter = proxy.readAll();
    assertThat(
            new float[] {
              meter.voltageL1,
              meter.currentL1,
              meter.powerL1,
              meter.totalPower,
              meter.totalPowerFactor,
              meter.frequency,
              meter.importedEnergy
            })
        .containsExactly(
            new float[] {234.636f, 3.503f, 535.124f, 1820.892f, 0.730f, 49.900f, 8.608f},
            within(6e-4f));
    assertThat(meter.baudRate).isEqualTo(Sdm630.BaudRate.B19200);
    assertThat(meter.serialNumber).isEqualTo(4_294_967_294L);
    assertThat(requests).noneMatch(request -> request.startsWith("03F0"));
    proxy.writeReset(3);
    assertThat(requests).endsWith(Hex.plain("10 F010 0001 02 0003"));
  }

  @Test
  void pzem004t() throws Exception {
    Pzem004t served = new Pzem004t();
    served.voltage = 241.3;
    served.current = 29.037;
    served.power = 6892.3;
    served.energy = 7926;
    served.frequency = 50;
    served.powerFactor = 0.98;
    List<Point<Pzem004t, ?>> inputs =
        List.of(
            Pzem004tPoints.VOLTAGE,
            Pzem004tPoints.CURRENT,
            Pzem004tPoints.POWER,
            Pzem004tPoints.ENERGY,
            Pzem004tPoints.FREQUENCY,
            Pzem004tPoints.POWER_FACTOR,
            Pzem004tPoints.ALARM);
    Reading<Pzem004t> reading =
        exchange(
            "01 04 00 00 00 0A 70 0D",
            "01 04 14 09 6D 71 6D 00 00 0D 3B 00 01 1E F6 00 00 01 F4 00 62 00 00 03 42",
            new Pzem004tRegisterMap(served),
            unit -> new Pzem004tProxy(unit).read(inputs));
    assertThat(inputs.stream().<Object>map(reading::get))
        .containsExactly(241.3, 29.037, 6892.3, 7926L, 50.0, 0.98, false);
    assertThat(
            this.<byte[]>exchange(
                "01 42 80 11",
                "01 42 80 11",
                SlaveHandler.of(Pzem004t.RESET_ENERGY, data -> data),
                unit -> unit.send(Pzem004t.RESET_ENERGY.request(new byte[0]))))
        .isEmpty();
  }

  @Test
  void iem3255() {
    RegisterBank device =
        bank(
            HOLDING,
            Map.of(
                29,
                text("Energy Meter" + " ".repeat(28)),
                131,
                "0010 0661 0000 0000",
                3005,
                "FFC0 0000",
                3109,
                "4248 4329",
                3203,
                "0000 0000 04F0 8803"));
    Iem3255 meter = new Iem3255Proxy(scope.unit(requests, device)).readAll();
    assertThat(meter)
        .isEqualTo(
            new Iem3255(
                "Energy Meter",
                LocalDateTime.of(2016, 6, 1, 0, 0),
                Optional.empty(),
                50.065586f,
                82_872_323));
    assertThat(requests)
        .hasSize(5)
        .allSatisfy(
            request ->
                assertThat(Hex.ask(request, new Iem3255RegisterMap(meter)))
                    .isEqualTo(Hex.ask(request, device)));
  }

  @Test
  void e500Drive() throws Exception {
    E500Drive drive = new E500Drive();
    drive.outputFrequency = 50;
    drive.outputCurrent = 1.1;
    E500DriveRegisterMap map = new E500DriveRegisterMap(drive);
    exchange(
        "01 10 10 01 00 02 04 00 01 01 90 AF 9F",
        Hex.rtu("01 10 1001 0002"),
        map,
        unit ->
            new E500DriveProxy(unit)
                .batch()
                .set(E500DrivePoints.COMMAND, E500Drive.Command.FORWARD)
                .set(E500DrivePoints.SET_POINT, 40.0)
                .writeAsync()
                .join());
    assertThat(List.<Object>of(drive.command, drive.setPoint))
        .containsExactly(E500Drive.Command.FORWARD, 40.0);
    assertThat(
            this.<Object>exchange(
                "01 03 D0 00 00 02 FC CB",
                "01 03 04 01 F4 00 0B FB FA",
                map,
                unit ->
                    new E500DriveProxy(unit)
                        .read(E500DrivePoints.OUTPUT_FREQUENCY, E500DrivePoints.OUTPUT_CURRENT)))
        .hasToString("[outputFrequency=50.0, outputCurrent=1.1]");
  }

  @Test
  void sunSpecInverter() {
    RegisterBank device =
        bank(
            HOLDING,
            Map.of(
                40000,
                text("SunS") + "0001 0042" + text("FIMER\0"),
                40070,
                "0067 0032 0C81 0000 0000 0000 FFFF",
                40084,
                "373A 0001 1387 FFFE",
                40094,
                "02BD 2174 0001 0000 0000 FFFF 8000",
                40108,
                "0004 0000 0000 0081",
                40122,
                "FDE8 03D4",
                41104,
                "00A0 00F8 FFFF 0000 0000 0000 0000 0000 000C",
                41123,
                "0080",
                41343,
                "0081",
                41354,
                "FFFF 0000"));
    SunSpecChain chain = SunSpecChain.walk(scope.unit(requests, device));
    assertThat(chain.modelIds()).containsExactly(1, 103, 65000, 160);
    assertThat(chain.common().readManufacturer()).isEqualTo("FIMER");

    requests.clear();
    Inverter inverter = chain.inverter().readAll();
    assertThat(
            List.of(
                inverter.current(),
                inverter.power(),
                inverter.frequency(),
                inverter.energy(),
                inverter.dcVoltage()))
        .containsExactly(320.1, 141_380.0, 49.99, 459_493_000.0, Double.NaN);
    assertThat(inverter.state()).isEqualTo(OperatingState.MPPT);
    assertThat(inverter.events())
        .contains(Set.of(Inverter.Event.GROUND_FAULT, Inverter.Event.OVER_TEMPERATURE));
    assertThat(requests).hasSize(1);

    List<Mppt.Input> modules = chain.mppt().readAll().modules();
    assertThat(modules).hasSize(12);
    assertThat(List.of(modules.get(0).current(), modules.get(11).current()))
        .containsExactly(12.8, 12.9);
  }
}
