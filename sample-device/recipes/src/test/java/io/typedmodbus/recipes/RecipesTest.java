package io.typedmodbus.recipes;

import static io.typedmodbus.support.Scope.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.typedmodbus.device.RegisterMap;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.poll.Poll;
import io.typedmodbus.poll.Poller;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Program;
import io.typedmodbus.support.Scope;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Runs each recipe against the real thing, through an outage. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RecipesTest {
  private static final Duration PERIOD = Duration.ofMillis(50);

  @RegisterExtension final Scope scope = new Scope();
  // 230.5 V and 2 A, as the meter's manual would give them.
  private final RegisterBank registers =
      new RegisterBank()
          .add(Table.HOLDING_REGISTERS, 0, 2)
          .add(Table.INPUT_REGISTERS, 0, 2)
          .add(Table.COILS, 0, 1);
  private ModbusSlave device;
  private int port;

  @BeforeEach
  void startDevice() {
    registers.set(Table.HOLDING_REGISTERS, 0, 0x4366, 0x8000);
    registers.set(Table.INPUT_REGISTERS, 0, 2000, 0);
    device = switchOn();
    port = device.port();
  }

  private ModbusSlave switchOn() {
    return scope.own(
        ModbusSlave.tcp(Scope.LOOPBACK, port).unit(7, registers).unit(8, registers).start());
  }

  private MeterProxy meter() {
    return new MeterProxy(scope.connect(port, builder -> builder).unit(7));
  }

  @Test
  void springBootPollsTheMeterOfItsPropertiesThoughItIsOffAtTheStart() throws IOException {
    device.close();
    Program application =
        scope.own(
            new Program(
                Program.java(
                    List.of(),
                    MeterApplication.class,
                    "--meter.link=tcp://127.0.0.1:" + port,
                    "--meter.unit=7",
                    "--meter.period=50ms")));
    application.awaitLine("Started MeterApplication");
    application.awaitLine("FAILED");
    switchOn();
    assertThat(application.awaitLine("GOOD")).contains("230.5");
  }

  @Test
  void prometheusSeesValuesAndCountersAndNoValueInAnOutage() {
    PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    MeterProxy meter = meter();
    Poll<Meter> poll = scope.own(new Poller()).poll(meter, PERIOD).start();
    ModbusMetrics.gauge(registry, "kitchen", poll, MeterPoints.VOLTAGE);
    ModbusMetrics.count(registry, "cellar", meter.unit().master().counters());
    String voltage = "modbus_voltage{device=\"kitchen\"} ";

    await("a value", () -> registry.scrape().contains(voltage + "230.5"));
    device.close();
    await("a gap", () -> registry.scrape().contains(voltage + "NaN"));
    switchOn();
    await("a value again", () -> registry.scrape().contains(voltage + "230.5"));
    assertThat(registry.scrape())
        .contains("modbus_reconnects_total{link=\"cellar\"} 1.0")
        .containsPattern("modbus_requests_total\\S+ [1-9]");
  }

  @Test
  void mosquittoGetsChangesAndEverythingAfterItsRestart(@TempDir Path folder) throws Exception {
    Program.require(
        "mosquitto", "sh", "-c", "test -x /usr/sbin/mosquitto && command -v mosquitto_sub");
    int brokerPort = Scope.freePort();
    Path settings =
        Files.writeString(
            folder.resolve("broker.conf"),
            "listener " + brokerPort + " 127.0.0.1\nallow_anonymous true\n");
    Program broker = startBroker(settings);
    Program subscriber = subscribe(brokerPort);
    MqttPublisher publisher =
        scope.own(new MqttPublisher("tcp://127.0.0.1:" + brokerPort, "meter"));
    scope.own(new Poller()).poll(meter(), PERIOD).onSnapshot(publisher).start();

    assertThat(subscriber.awaitLine("meter/voltage")).isEqualTo("meter/voltage 230.5");
    registers.set(Table.HOLDING_REGISTERS, 0, 0x4367, 0);
    assertThat(subscriber.awaitLine("meter/voltage")).isEqualTo("meter/voltage 231.0");

    subscriber.close();
    broker.close();
    startBroker(settings);
    subscriber = subscribe(brokerPort);
    assertThat(subscriber.awaitLine("meter/current")).isEqualTo("meter/current 2.0");
    device.close();
    subscriber.awaitLine("meter/link-quality STALE");
    switchOn();
    subscriber.awaitLine("meter/link-quality GOOD");
  }

  private Program startBroker(Path settings) throws IOException {
    Program broker = scope.own(new Program("/usr/sbin/mosquitto", "-c", settings.toString()));
    broker.awaitLine("running");
    return broker;
  }

  private Program subscribe(int brokerPort) throws IOException {
    return scope.own(
        new Program(
            "mosquitto_sub", "-h", Scope.LOOPBACK, "-p", "" + brokerPort, "-v", "-t", "meter/#"));
  }

  @Test
  void theBridgeServesOtherRegistersAndNoneFromADeadMeter() {
    RegisterMap<MeterBridge.Expected> map =
        MeterBridge.of(scope.own(new Poller()), meter(), PERIOD);
    // 2305 tenths of a volt, and 461 VA.
    String request = "04 0064 0003";
    String values = Hex.plain("04 06 0901 0000 01CD");

    await("values", () -> Hex.plain(Hex.ask(request, map)).equals(values));
    device.close();
    await("a refusal", () -> Hex.plain(Hex.ask(request, map)).equals("840B"));
    switchOn();
    await("values again", () -> Hex.plain(Hex.ask(request, map)).equals(values));
    registers.set(Table.HOLDING_REGISTERS, 0, 0x7FC0, 0);
    await("a refusal of NaN", () -> Hex.plain(Hex.ask(request, map)).equals("840B"));
  }

  @Test
  void twoProcessesShareAFleetWithOneConnectionForEachLink(@TempDir Path folder)
      throws IOException {
    Set<String> peers = ConcurrentHashMap.newKeySet();
    Set<String> asked = ConcurrentHashMap.newKeySet();
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      int bus = i;
      ModbusSlave slave =
          scope.serve(
              builder ->
                  builder
                      .anyUnit(registers)
                      .afterRequest(
                          (request, verdict) -> {
                            peers.add(bus + " " + request.peer());
                            asked.add(bus + " " + request.unit());
                          }));
      lines.addAll(
          List.of("127.0.0.1:" + slave.port() + " 1", "127.0.0.1:" + slave.port() + " 2", ""));
    }
    String list = Files.write(folder.resolve("fleet.txt"), lines).toString();
    for (String share : List.of("0", "1")) {
      scope.own(new Program(Program.java(List.of(), Fleet.class, list, share, "2")));
    }
    await("every device to be polled", () -> asked.size() == 24);
    assertThat(peers).hasSize(12);
  }
}
