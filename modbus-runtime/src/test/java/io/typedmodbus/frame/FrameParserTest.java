package io.typedmodbus.frame;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.typedmodbus.MalformedReplyException;
import io.typedmodbus.frame.FrameParser.Status;
import io.typedmodbus.pdu.LengthRule;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.pdu.VendorFunction;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FrameParserTest {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final String WRITE = "01060000123484BD";

  /** Returns the unit and PDU of each frame in a stream that arrives in steps and then ends. */
  private static List<String> framesIn(FrameParser parser, byte[] stream, int step) {
    List<String> frames = new ArrayList<>();
    for (int start = 0, end = 0; start < stream.length; start += parser.length()) {
      Status status = parser.scan(stream, start, end - start);
      if (status == Status.NEED_MORE && end == stream.length) {
        status = parser.scanToEnd(stream, start, end - start);
      }
      if (status == Status.NEED_MORE) {
        end = Math.min(stream.length, end + step);
      } else if (status == Status.FRAME) {
        frames.add(
            HEX.toHexDigits((byte) parser.unit())
                + HEX.formatHex(parser.pdu(), 0, parser.pduLength()));
      }
    }
    return frames;
  }

  @ParameterizedTest
  @CsvSource({
    "TCP, 0007000000061103006B0003",
    "RTU, 1103006B00037687",
    "ASCII, 3A31313033303036423030303337450D0A"
  })
  void encodesAndFindsFramesWholeInBytesAndGlued(Framing framing, String frame) {
    byte[] buffer = new byte[40];
    int length = framing.encode(7, 0x11, Requests.readHoldingRegisters(0x6B, 3), buffer, 2);
    assertThat(HEX.formatHex(buffer, 2, 2 + length)).isEqualTo(frame);
    for (int step : new int[] {1, 5, 1000}) {
      assertThat(framesIn(FrameParser.forRequests(framing), HEX.parseHex(frame.repeat(3)), step))
          .hasSize(3)
          .containsOnly("1103006B0003");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> framing.encode(7, 1, Requests.readCoils(0, 1), new byte[7], 0))
        .withMessageContaining("too small");
  }

  @Test
  void answersNeedMoreSkipAndFrame() {
    FrameParser parser = FrameParser.forResponses(Framing.RTU);
    byte[] bytes = HEX.parseHex("0001030201023815");
    assertThat(List.of(parser.scan(bytes, 0, 8), parser.length()))
        .isEqualTo(List.of(Status.SKIP, 1));
    assertThat(parser.scan(bytes, 1, 6)).isEqualTo(Status.NEED_MORE);
    assertThat(List.of(parser.scan(bytes, 1, 7), parser.length()))
        .isEqualTo(List.of(Status.FRAME, 7));
    assertThat(parser.decode(Requests.readHoldingRegisters(0, 1))).containsExactly(0x102);
    assertThatThrownBy(() -> parser.decode(Requests.readHoldingRegisters(0, 2)))
        .isInstanceOf(MalformedReplyException.class);
  }

  @Test
  void aColonRestartsAnAsciiFrameAndABadLrcDropsIt() {
    byte[] stream =
        ":1103:1103006B00037F\r\n?:1103006b00037e\r\n".getBytes(StandardCharsets.US_ASCII);
    assertThat(framesIn(FrameParser.forRequests(Framing.ASCII), stream, 1))
        .containsExactly("1103006B0003");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "FF00"})
  void aRequestInsideADamagedFrameIsData(String noise) {
    byte[] stream = HEX.parseHex(noise + "02100000000408" + WRITE + "0000" + "010300000001840A");
    assertThat(framesIn(FrameParser.forRequests(Framing.RTU), stream, 3))
        .containsExactly("010300000001");
  }

  @Test
  void noFlippedBitLaysBareAWriteInsideAnotherUnitsFrame() {
    byte[] outer = new byte[17];
    Framing.RTU.encode(
        0, 2, Requests.writeMultipleRegisters(0, 0x0106, 0, 0x1234, 0x84BD), outer, 0);
    for (int bit = 0; bit < 8 * outer.length; bit++) {
      byte[] damaged = outer.clone();
      damaged[bit / 8] ^= (byte) (1 << (bit % 8));
      assertThat(framesIn(FrameParser.forRequests(Framing.RTU), damaged, 4))
          .as("bit " + bit)
          .isEmpty();
    }
    assertThat(
            framesIn(
                FrameParser.forRequests(Framing.RTU), HEX.parseHex("FFFFFFFF" + WRITE + "00"), 4))
        .containsExactly("010600001234");
  }

  @Test
  void noiseThatFormsAHeaderWithTheNextFrameDoesNotSwallowIt() {
    VendorFunction vendor =
        VendorFunction.of(0x50, LengthRule.countWordAt(2), LengthRule.fixed(3))
            .withMaxDataLength(1029);
    byte[] data = ByteBuffer.allocate(1029).putShort((short) 2).putShort((short) 1025).array();
    byte[] stream = Arrays.copyOf(HEX.parseHex("FF000710"), 4 + 1033);
    // With the noise before it, its 00 50 00 02 04 reads as a write of two registers.
    Framing.RTU.encode(0, 0, vendor.request(data), stream, 4);
    assertThat(framesIn(FrameParser.forRequests(Framing.RTU, vendor), stream, 64))
        .containsExactly("0050" + HEX.formatHex(data));
  }
}
