package io.typedmodbus.pdu;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class RequestsTest {
  private static Arguments refused(String words, Runnable request) {
    return Arguments.of(words, request);
  }

  static Stream<Arguments> outOfRange() {
    return Stream.of(
        refused("1 to 2000, but is 2001", () -> Requests.readCoils(0, 2001)),
        refused("1 to 125, but is 0", () -> Requests.readInputRegisters(0, 0)),
        refused("1 to 125, but is 126", () -> Requests.readHoldingRegisters(0, 126)),
        refused("past the last address", () -> Requests.readHoldingRegisters(65_535, 2)),
        refused("0 to 65535, but is -1", () -> Requests.writeSingleRegister(0, -1)),
        refused("1 to 1968", () -> Requests.writeMultipleCoils(0, new boolean[1969])),
        refused("1 to 123", () -> Requests.writeMultipleRegisters(0, new int[124])),
        refused("1 to 121", () -> Requests.readWriteMultipleRegisters(0, 1, 0, new int[122])),
        refused("0 to 9999", () -> FileRange.of(1, 10_000, 1)),
        refused("1 to 65535", () -> FileRange.of(0, 0, 1)),
        refused("size of the reply", () -> Requests.readFileRecord(FileRange.of(1, 0, 125))),
        refused(
            "is a standard one",
            () -> VendorFunction.of(3, LengthRule.fixed(0), LengthRule.fixed(0))),
        refused(
            "length rule",
            () ->
                VendorFunction.of(0x41, LengthRule.fixed(1), LengthRule.fixed(0))
                    .request(new byte[2])));
  }

  @ParameterizedTest
  @MethodSource("outOfRange")
  void anArgumentOutOfRangeIsRefusedWithTheRange(String words, Runnable request) {
    assertThatIllegalArgumentException().isThrownBy(request::run).withMessageContaining(words);
  }
}
