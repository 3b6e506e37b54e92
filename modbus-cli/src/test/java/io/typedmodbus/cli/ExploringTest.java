package io.typedmodbus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.ExceptionCode;
import io.typedmodbus.pdu.DeviceIdentification;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterBank;
import io.typedmodbus.slave.RequestInfo;
import io.typedmodbus.slave.SlaveBuilder;
import io.typedmodbus.slave.SlaveHandler;
import io.typedmodbus.slave.Verdict;
import io.typedmodbus.support.BusDevice;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Program;
import io.typedmodbus.support.Scope;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Scans and probes, which must only read. */
class ExploringTest {
  @RegisterExtension final Scope scope = new Scope();
  private final Set<Integer> functions = ConcurrentHashMap.newKeySet();

  private SlaveBuilder limited(SlaveBuilder builder, Predicate<RequestInfo> refused) {
    return builder.beforeRequest(
        request -> {
          functions.add(request.function());
          return refused.test(request)
              ? Verdict.refuse(ExceptionCode.ILLEGAL_DATA_VALUE)
              : Verdict.allow();
        });
  }

  @Test
  void findsUnitsRangesLimitsAndNames() {
    SlaveHandler named =
        new SlaveHandler() {
          @Override
          public DeviceIdentification deviceIdentification() {
            return DeviceIdentification.of("Acme\u001B[2J", "M1", "2.0");
          }
        };
    RegisterBank meter =
        new RegisterBank()
            .add(Table.HOLDING_REGISTERS, 0, 100)
            .add(Table.HOLDING_REGISTERS, 777, 1)
            .add(Table.INPUT_REGISTERS, 301, 9)
            .add(Table.COILS, 5, 300);
    ModbusSlave slave =
        scope.serve(
            builder ->
                limited(builder, request -> request.function() == 3 && request.count() > 40)
                    .unit(3, meter, named)
                    .unit(200, new RegisterBank().add(Table.INPUT_REGISTERS, 1, 2)));
    Run scan = Run.of("scan " + slave + "?timeout=20s --range 0-999 --seconds 90").ends(0);
    assertThat(scan.out().replaceAll(" +", " "))
        .contains(
            "Units that answer: 3, 200\n",
            "vendor Acme?[2J",
            "holding registers 0-99, 777; at most 40 in a request",
            "input registers 301-309; at least 9",
            "coils 5-304; at least 300",
            "input registers 1-2;")
        .doesNotContain("missed");
    assertThat(scan.err()).contains("Trying unit 1");
    assertThat(functions).isSubsetOf(1, 2, 3, 4, 0x11, 0x2B);
  }

  @Test
  void scansADeviceThatTakesAnyIdAndOnlyPairs() {
    ModbusSlave slave =
        scope.serve(
            builder ->
                limited(builder, request -> request.address() % 2 + request.count() % 2 > 0)
                    .anyUnit(new RegisterBank().add(Table.INPUT_REGISTERS, 10, 200)));
    assertThat(Run.of("scan " + slave + "?timeout=20s --range 0-299 --seconds 90").ends(0).out())
        .contains("any unit id", "10-209; at least 124 in a request, some only in pairs");
  }

  @Test
  void findsAUnitThatIsSilentAtAddressZeroAndRangesThatComeInOddPairs() {
    RegisterBank bank =
        new RegisterBank().add(Table.INPUT_REGISTERS, 1, 4).add(Table.INPUT_REGISTERS, 21, 10);
    ModbusSlave slave =
        scope.serve(
            builder ->
                builder
                    .unit(1, bank)
                    .beforeRequest(
                        request ->
                            request.function() == 3 && request.address() == 1
                                ? Verdict.silence()
                                : request.address() > 20
                                        && (request.address() + 1) % 2 + request.count() % 2 > 0
                                    ? Verdict.refuse(2)
                                    : Verdict.allow()));
    assertThat(
            Run.of("scan " + slave + "?timeout=500ms --unit 1 --range 1-40 --seconds 90")
                .ends(0)
                .out())
        .contains("1-4, 21-30;");
  }

  @Test
  void findsTheLineSettings() throws Exception {
    BusDevice device = new BusDevice(scope);
    device.conduct =
        asked -> {
          String speed = Program.run("stty", "-F", device.line.near, "speed").strip();
          return speed.equals("19200") && asked.function() == 3
              ? asked.reply()
              : speed.equals("19200")
                  ? Hex.rtu("01 %02X 01".formatted(asked.function() | 0x80))
                  : "";
        };
    assertThat(
            Run.of("scan " + device.line.near + "?timeout=1s --unit 1 --range 0-9").ends(0).out())
        .contains("Line settings: 19200 8N1", "0-9; at least 10");
  }

  @Test
  void aProbeRanksByAnExpectedValue() {
    RegisterBank bank =
        new RegisterBank().set(Table.HOLDING_REGISTERS, 9, Hex.words("8000 4367 0000 1387"));
    String device =
        scope.serve(builder -> limited(builder, request -> false).unit(1, bank)).toString();
    assertThat(Run.of("probe " + device + " --address 10 --expect 231.4").ends(0).out())
        .containsPattern(
            "field\n"
                + " +231.5 +0.04% +@HoldingRegister\\(addr = 9, type = FLOAT32, order ="
                + " WORD_SWAPPED\\) float");
    assertThat(Run.of("probe " + device + " --address 13 --expect 50").ends(0).out())
        .containsPattern(
            "field\n"
                + " +49.99 .*addr = 12, type = UINT16, order = BIG_ENDIAN, scale = 0.01\\)"
                + " double");
    assertThat(Run.of("probe " + device + " --address 12").ends(0).out())
        .contains("Plausible readings\n  4999 ");
    assertThat(functions).containsExactly(3);
  }
}
