package io.typedmodbus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.typedmodbus.support.Hex;
import io.typedmodbus.support.Peer;
import io.typedmodbus.support.PtyPair;
import io.typedmodbus.support.Scope;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings("StringConcatToTextBlock") // every separator of a sample is to be seen
class SniffTest {
  // The examples of the specification.
  private static final String ASK = "11 03 00 6B 00 03 76 87";
  private static final String ANSWER = "11 03 06 AE 41 56 52 43 40 49 AD";
  private static final String PAIR =
      "unit 17  read holding registers 107..109 (40108..40110) -> AE41 5652 4340\n";

  @RegisterExtension final Scope scope = new Scope();

  @ParameterizedTest
  @ValueSource(
      strings = {
        ASK + "\n" + ANSWER,
        ASK + " " + ANSWER,
        "# a comment, 12 34\n2026-01-02T10:11:12.5Z COM3 SENT "
            + ASK
            + "\n11 03 06 AE 41\n56 52 43 40 49 AD",
        "[11][03][00][6B][00][03][76][87]\n"
            + "Waiting 1000 ms at 9600 baud...\n"
            + "<11><03><06><AE><41><56><52><43><40><49><AD>",
        "10:11:12 TX:1103006B00037687 (8 bytes)\n"
            + "10:11:12 RX: 0x11 0x3 0x6 0xae 0x41 0x56 0x52 0x43 0x40 0x49 0xad",
        ":1103006B00037E\n:110306AE4156524340CC",
        "0001 0000 0006 11 03 006B 0003\n0001 0000 0009 11 03 06 AE41 5652 4340"
      })
  void readsALogInAnyForm(String log) {
    assertThat(Run.with(log, "sniff -").ends(0).out()).matches("line \\d  " + Pattern.quote(PAIR));
  }

  @Test
  void neverGivesAReplyToTheWrongRequest() {
    String log =
        String.join(
            "\n",
            ASK,
            Hex.rtu("02 04 0000 0001"),
            Hex.rtu("02 84 02"),
            ASK,
            "11 03 00 00 00 03 FF FF",
            ANSWER,
            Hex.rtu("00 06 0001 0003"),
            ASK,
            ANSWER);
    assertThat(
            Run.with(log, "sniff -")
                .ends(0)
                .out()
                .lines()
                .map(line -> line.replaceAll("^line \\d  |(read|write) .* ->|: .*", "")))
        .containsExactly(
            "unit 17   no reply",
            "unit 2   exception 02 (illegal data address)",
            "unit 17   no reply",
            "noise or a damaged frame",
            "unit 17  a reply to no request that was heard",
            "unit 0   broadcast",
            "unit 17   AE41 5652 4340");
  }

  @Test
  void pairsAnyRepliesHoweverTheyAreCut() {
    Random random = new Random(13);
    StringBuilder bytes = new StringBuilder();
    List<String> values = new ArrayList<>();
    for (int i = 0; i < 3000; i++) {
      values.add("%04X %04X".formatted(random.nextInt(0x10000), random.nextInt(0x10000)));
      bytes.append(
          Hex.plain(
              Hex.rtu("01 03 %04X 0002".formatted(random.nextInt(0xFFFF)))
                  + Hex.rtu("01 03 04" + values.get(i))));
    }
    String log = bytes.toString().replaceAll(".{14}", "$0\n");
    assertThat(
            Run.with(log, "sniff - --framing rtu")
                .ends(0)
                .out()
                .lines()
                .map(line -> line.replaceAll(".*-> ", "")))
        .isEqualTo(values);
  }

  @Test
  void namesValuesOnABusAndSendsNothing(@TempDir Path folder) throws Exception {
    Path model =
        Files.writeString(
            folder.resolve("Meter.java"),
            """
            import io.typedmodbus.annotation.*;

            class Meter {
              @HoldingRegister(addr = 0, type = DataType.INT16) int factor;
              @HoldingRegister(addr = 1, type = DataType.INT16, scaleFactor = "factor", unit = "A") double amps;
              @HoldingRegister(addr = 2) float volts;
              @Coil(addr = 0, access = Access.WRITE_ONLY) boolean reset;
            }
            """);
    PtyPair line = scope.own(new PtyPair());
    Peer bus = scope.own(line.farPeer());
    Run sniff =
        scope
            .own(Run.of("sniff " + line.near + "?settings=115200,8N1 --model " + model))
            .shows("Listening");
    for (String frame :
        List.of(
            "01 03 0000 0001",
            "01 03 02 FFFF",
            "01 03 0001 0002",
            "01 03 04 000F 4366",
            "01 05 0000 FF00",
            "01 05 0000 FF00")) {
      bus.send(Hex.rtu(frame));
    }
    sniff.shows("reset = true");
    assertThat(sniff.out())
        .contains("    amps = 1.5 A\n", "    volts: only a part of it was heard\n", "-> confirmed");
    line.unplug();
    sniff.ends(1);
    bus.expectEnd();
  }
}
