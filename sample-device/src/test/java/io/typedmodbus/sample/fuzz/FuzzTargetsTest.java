package io.typedmodbus.sample.fuzz;

import static org.assertj.core.api.Assertions.assertThatCode;

import io.typedmodbus.frame.Framing;
import io.typedmodbus.support.Hex;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs the fuzz targets on seeded mutations of valid requests. */
class FuzzTargetsTest {
  private static final List<String> SEEDS =
      List.of(
          "03 0000 0025",
          "10 0000 0003 06 4366 0000 0033",
          "16 0006 00F2 0025",
          "17 0000 0002 0008 0003 06 4142 4344 4546",
          "0F 0000 000A 02 CD01",
          "14 07 06 0004 0001 0002",
          "15 09 06 0004 0007 0001 06AF",
          "2B 0E 03 00",
          "08 0001 FF00",
          "18 04DE",
          "41 0002 0102");

  private static byte[] mutated(Random random) {
    byte[] pdu = Hex.bytes(SEEDS.get(random.nextInt(SEEDS.size())));
    for (int flips = random.nextInt(3); flips > 0; flips--) {
      pdu[random.nextInt(pdu.length)] = (byte) random.nextInt(random.nextBoolean() ? 8 : 256);
    }
    return random.nextInt(5) == 0 ? Arrays.copyOf(pdu, 1 + random.nextInt(pdu.length + 3)) : pdu;
  }

  @ParameterizedTest
  @EnumSource
  void parsersKeepTheirRules(Framing framing) {
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      byte[] input = Hex.bytes("%02X01".formatted(random.nextInt(256)) + Hex.of(mutated(random)));
      assertThatCode(() -> FuzzTargets.parse(framing, input))
          .as(Hex.of(input))
          .doesNotThrowAnyException();
    }
  }

  @Test
  void dispatchKeepsItsRules() {
    Random random = new Random(2);
    for (int i = 0; i < 3000; i++) {
      String input =
          Stream.generate(() -> mutated(random))
              .limit(3)
              .map(pdu -> "%02X".formatted(pdu.length - 1) + Hex.of(pdu))
              .collect(Collectors.joining());
      assertThatCode(() -> FuzzTargets.dispatch(Hex.bytes(input)))
          .as(input)
          .doesNotThrowAnyException();
    }
  }
}
