package io.typedmodbus.simulation;

import static io.typedmodbus.simulation.World.MS;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.MalformedReplyException;
import io.typedmodbus.ModbusException;
import io.typedmodbus.ModbusTimeoutException;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.line.Medium;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.support.Hex;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Another master asks for register 0x100, which holds 9999, while ours reads register 5. */
class SecondMasterTest extends ScriptedBus {
  private static final String THEIR_REQUEST = "01 03 0100 0001";
  private static final String THEIR_REPLY = "01 03 02 270F";

  @ParameterizedTest
  @CsvSource({"RTU, true", "RTU, false", "ASCII, true", "ASCII, false"})
  void itsReplyIsNeverTakenForOurs(Framing framing, boolean oursIsAnswered) {
    for (int lead = -15; lead <= 200; lead += 5) {
      for (int theirsTakes : List.of(5, 30, 300)) {
        open(Medium.SERIAL, framing, builder -> builder);
        int theirsAt = Math.max(0, -lead);
        long replyAt = millis() + theirsAt + theirsTakes;
        send(theirsAt, Hex.frame(framing, 0, THEIR_REQUEST));
        send(theirsAt + theirsTakes, Hex.frame(framing, 0, THEIR_REPLY));
        asked.clear();
        device =
            request ->
                oursIsAnswered || asked.size() > 1
                    ? (int) Math.max(0, replyAt - millis()) + 20
                    : SILENCE;
        pass(Math.max(0, lead));
        CompletableFuture<int[]> read = finish(read(master.unit(1), 5));
        if (!read.isCompletedExceptionally()) {
          assertThat(read.join()).as("%d ms ahead", lead).containsExactly(5);
        } else if (oursIsAnswered) {
          assertThat(failureOf(read))
              .isInstanceOf(MalformedReplyException.class)
              .hasMessageContainingAll("a second master", "unit 1 to read holding register 256");
        }
        device = request -> (int) Math.max(0, replyAt - millis()) + 40;
        assertThat(List.of(valueOf(1, 6), valueOf(1, 7))).containsExactly(6, 7);
        pass(1000);
      }
    }
  }

  @Test
  void itsRequestToAnotherUnitOrToAllDoesNotFailOurs() {
    openSerial();
    send(5, Hex.rtu("02 03 0100 0001") + Hex.rtu("00 10 0000 0001 02 0001"));
    assertThat(valueOf(1, 5)).isEqualTo(5);
    // Unit 2 owes a reply that looks like ours.
    send(300, Hex.rtu("02 03 02 270F"));
    device = request -> (int) Math.max(20, 350 - millis());
    assertThat(valueOf(2, 5)).isEqualTo(5);
  }

  @Test
  void itsWriteDoesNotConfirmOurs() {
    openSerial();
    device = request -> SILENCE;
    send(5, "FF" + Hex.rtu("01 10 0000 0001 02 0009"));
    send(25, Hex.rtu("01 10 0000 0001"));
    ModbusException failure =
        failureOf(master.unit(1).sendAsync(Requests.writeMultipleRegisters(0, 1)));
    assertThat(failure)
        .hasMessageContaining("a second master")
        .matches(ModbusException::isOutcomeUnknown);
  }

  @Test
  void aDamagedRequestOrOurOwnEchoIsNoSecondMaster() {
    openSerial();
    send(5, THEIR_REQUEST + "0000");
    assertThat(valueOf(1, 5)).isEqualTo(5);
    send(5, "00" + Hex.rtu("01 03 0006 0001"));
    assertThat(valueOf(1, 6)).isEqualTo(6);
  }

  @Test
  void itsReplyIsLetPassBeforeOurRequestLeaves() {
    openSerial();
    assertThat(valueOf(1, 0)).isZero();
    pass(1000);
    send(0, Hex.rtu(THEIR_REQUEST));
    send(30, Hex.rtu(THEIR_REPLY));
    pass(5);
    assertThat(millisToRead(5)).isBetween(105L, 110L);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void ourCrossedRequestMayBeAnsweredBeforeOrAfterItsOwn(boolean oursFirst) {
    openSerial(builder -> builder.pauseAfterTimeout(Duration.ZERO));
    device = request -> asked.size() == 1 ? SILENCE : 400;
    send(5, Hex.rtu("01 03 0100 0002"));
    sendValue(oursFirst ? 150 : 300, 5);
    send(200, Hex.rtu("01 03 04 270F 270F"));
    assertThat(List.of(valueOf(1, 5), valueOf(1, 6))).containsExactly(-1, 6);
  }

  @Test
  void soMayOneThatIsStillStuckInThePort() {
    openSerial(builder -> builder.pauseAfterTimeout(Duration.ZERO));
    wire().block(500 * MS);
    device = request -> request.address() == 5 ? 100 : 200;
    for (int at : List.of(5, 200)) {
      send(at, Hex.rtu("01 03 0100 0002"));
      send(at + 20, Hex.rtu("01 03 04 270F 270F"));
    }
    assertThat(List.of(valueOf(1, 5), valueOf(1, 6))).containsExactly(-1, 6);
  }

  @Test
  void itsRequestIsFoundInPiecesAndAfterMuchNoise() {
    openSerial();
    device = request -> SILENCE;
    String request = Hex.rtu("01 03 0000 0001");
    send(5, "FF".repeat(600) + request.substring(0, 10));
    send(200, request.substring(10));
    assertThat(failureOf(read(master.unit(1), 5))).hasMessageContaining("a second master");
  }

  @Test
  void onAsciiAnEchoOrAnotherUnitsReplyIsNoSecondMaster() {
    open(Medium.SERIAL, Framing.ASCII, builder -> builder);
    device = request -> SILENCE;
    send(5, Hex.ascii("02 06 0000 0001"));
    assertThat(failureOf(read(master.unit(1), 5))).hasMessageContaining("unit id 2, not 1");
    send(5, Hex.ascii("02 03 0000 0001"));
    assertThat(failureOf(read(master.unit(3), 5))).isInstanceOf(ModbusTimeoutException.class);
    send(5, Hex.ascii("00 10 0000 0001 02 0001"));
    assertThat(failureOf(read(master.unit(4), 5))).hasMessageContaining("unit id 0, not 4");
  }

  @Test
  void aCrossedRequestCountsAsUnanswered() {
    openSerial(builder -> builder.pauseAfterTimeout(ofMillis(300)));
    assertThat(valueOf(1, 0)).isZero();
    pass(1000);
    device = request -> SILENCE;
    send(5, Hex.rtu(THEIR_REQUEST) + "0000");
    assertThat(valueOf(1, 5)).isEqualTo(-1);
    asked.clear();
    assertThat(read(master.unit(1), 6)).isNotDone();
    assertThat(passUntil(() -> !asked.isEmpty()))
        .as("the pause after a lost reply")
        .isBetween(299L, 301L);
  }
}
