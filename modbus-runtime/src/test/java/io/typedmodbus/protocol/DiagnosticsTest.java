package io.typedmodbus.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.slave.ModbusSlave;
import io.typedmodbus.slave.RegisterSpan;
import io.typedmodbus.slave.Responder;
import io.typedmodbus.slave.SlaveHandler;
import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.Scope;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The order of a slave's checks, and its counters, as the specification has them. */
class DiagnosticsTest {
  @RegisterExtension final Scope scope = new Scope();
  private final List<String> calls = new ArrayList<>();
  private final SlaveHandler registersOnly =
      new SlaveHandler() {
        @Override
        public void readHoldingRegisters(RegisterSpan registers) {
          calls.add("read");
        }

        @Override
        public void writeHoldingRegisters(RegisterSpan registers) {
          calls.add("write");
        }

        @Override
        public boolean serves(Table table, int address) {
          return address < 100;
        }
      };

  @ParameterizedTest
  @ValueSource(strings = {"08 000A 0000", "08 0001 0000"})
  void theEventCountIsZeroJustAfterAClear(String clear) {
    Responder responder = Responder.builder(Framing.TCP).unit(1, registersOnly).build();

    assertThat(
            Stream.of("03 0000 0001", clear, "0B", "03 0000 0001", "0B")
                .map(request -> Hex.ask(request, responder)))
        .containsExactly("03020000", Hex.plain(clear), "0B00000000", "03020000", "0B00000001");
  }

  @Test
  void theAsciiDelimiterCanBeChangedUntilARestart() throws Exception {
    ModbusSlave slave =
        scope.serve(builder -> builder.framing(Framing.ASCII).unit(1, registersOnly));
    UnaryOperator<String> endedByBang = request -> Hex.ascii(request).replaceFirst("0A$", "21");

    scope
        .own(Peer.connectTo(slave.port()))
        .send(Hex.ascii("01 08 0003 2100"))
        .expect(Hex.ascii("01 08 0003 2100"))
        .send(Hex.ascii("01 06 0000 0001") + endedByBang.apply("01 08 0001 0000"))
        .expect(Hex.ascii("01 08 0001 0000"))
        .send(Hex.ascii("01 03 0000 0001"))
        .expect(Hex.ascii("01 03 02 0000"));
    assertThat(calls).containsExactly("read");
  }

  @ParameterizedTest
  @CsvSource({
    "01 0000 0000, 8101",
    "04 FFFF 0002, 8401",
    "05 0000 0001, 8501",
    "0F 0000 0009 01 FF, 8F01",
    "07 00, 8701",
    "14 00, 9401",
    "18 00, 9801",
    "2B 0E 01, AB01",
    "08 0005 00, 8801",
    "08 0003 2101, 8803",
    "03 0000 0000, 8303",
    "17 0063 0002 0000 0001 02 0001, 9702"
  })
  void theFunctionIsCheckedFirstAndNoBadRequestReachesTheHandler(String request, String reply) {
    assertThat(Hex.ask(request, registersOnly)).isEqualTo(reply);
    assertThat(calls).isEmpty();
  }

  @Test
  void function17WritesAndThenReadsOnce() {
    assertThat(Hex.ask("17 0000 0001 0001 0001 02 0001", registersOnly)).isEqualTo("17020000");
    assertThat(calls).containsExactly("write", "read");
  }
}
