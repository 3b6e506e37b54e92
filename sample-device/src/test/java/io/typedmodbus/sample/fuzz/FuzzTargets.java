package io.typedmodbus.sample.fuzz;

import io.typedmodbus.ExceptionCode;
import io.typedmodbus.frame.FrameParser;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.pdu.FileRange;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.sample.mapping.Everything;
import io.typedmodbus.sample.mapping.EverythingRegisterMap;
import io.typedmodbus.slave.Responder;
import io.typedmodbus.support.FullDevice;
import io.typedmodbus.support.Hex;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What Jazzer runs. Each target throws when a rule is broken. */
public final class FuzzTargets {
  private FuzzTargets() {}

  /** The MBAP parser. */
  public static final class Tcp {
    public static void fuzzerTestOneInput(byte[] input) {
      parse(Framing.TCP, input);
    }

    private Tcp() {}
  }

  /** The RTU parsers. */
  public static final class Rtu {
    public static void fuzzerTestOneInput(byte[] input) {
      parse(Framing.RTU, input);
    }

    private Rtu() {}
  }

  /** The ASCII parser. */
  public static final class Ascii {
    public static void fuzzerTestOneInput(byte[] input) {
      parse(Framing.ASCII, input);
    }

    private Ascii() {}
  }

  /** The slave's dispatch. */
  public static final class Dispatch {
    public static void fuzzerTestOneInput(byte[] input) {
      dispatch(input);
    }

    private Dispatch() {}
  }

  /** The first byte chooses the size of reads, and whether the input is also wrapped validly. */
  static void parse(Framing framing, byte[] input) {
    if (input.length < 3) {
      return;
    }
    byte[] stream = Arrays.copyOfRange(input, 1, input.length);
    if (input[0] < 0) {
      stream = Hex.bytes(Hex.frame(framing, 1, Hex.of(stream)) + Hex.of(stream));
    }
    FrameParser responses = FrameParser.forResponses(framing, FullDevice.REVERSE);
    responses.expectReply(1, Hex.bytes("03 0000 0002"), 5);
    for (FrameParser parser :
        List.of(FrameParser.forRequests(framing, FullDevice.REVERSE), responses)) {
      feed(framing, parser, stream, 1 + (input[0] & 0x7F));
    }
  }

  private static void feed(Framing framing, FrameParser parser, byte[] stream, int step) {
    int start = 0;
    for (int end = 0; start < stream.length; ) {
      boolean last = end == stream.length;
      FrameParser.Status status =
          last
              ? parser.scanToEnd(stream, start, end - start)
              : parser.scan(stream, start, end - start);
      if (status == FrameParser.Status.NEED_MORE) {
        check(
            !last && end - start <= parser.bufferLength(), "the parser decides within its buffer");
        end = Math.min(stream.length, end + step);
        continue;
      }
      check(
          parser.length() >= 1 && parser.length() <= end - start,
          "the parser advances within the bytes");
      if (status == FrameParser.Status.FRAME) {
        checkFrame(framing, parser, Arrays.copyOfRange(stream, start, start + parser.length()));
      }
      start += parser.length();
    }
  }

  private static void checkFrame(Framing framing, FrameParser parser, byte[] found) {
    byte[] pdu = Arrays.copyOf(parser.pdu(), parser.pduLength());
    byte[] rebuilt =
        Hex.bytes(
            Hex.frame(
                framing,
                parser.transactionId(),
                Hex.of(new byte[] {(byte) parser.unit()}) + Hex.of(pdu)));
    check(
        framing == Framing.ASCII
            ? new String(found, StandardCharsets.ISO_8859_1)
                .equalsIgnoreCase(new String(rebuilt, StandardCharsets.ISO_8859_1))
            : Arrays.equals(found, rebuilt),
        "a frame is valid");
    for (Request<?> request :
        List.of(
            Requests.readHoldingRegisters(0, 2),
            Requests.readCoils(0, 9),
            Requests.readFifoQueue(0),
            Requests.getCommEventLog(),
            Requests.reportServerId(),
            Requests.diagnostics(0x20, 0),
            Requests.readDeviceIdentification(1, 0),
            Requests.readFileRecord(FileRange.of(1, 0, 2)))) {
      if (request.mismatch(pdu, 0, pdu.length) == null && pdu[0] > 0) {
        check(parser.decode(request) != null, "a matching reply decodes");
      }
    }
  }

  /** The input is PDUs, each after its length. */
  static void dispatch(byte[] input) {
    EverythingRegisterMap map = new EverythingRegisterMap(new Everything());
    FullDevice device = new FullDevice();
    Responder responder = Responder.builder(Framing.TCP).unit(1, map, device.bank, device).build();
    String state = stateOf(map, device);
    for (int at = 0; at + 1 < input.length; ) {
      int end = Math.min(input.length, at + 2 + (input[at] & 0xFF) % 253);
      byte[] pdu = Arrays.copyOfRange(input, at + 1, end);
      at = end;
      byte[] reply = Hex.bytes(Hex.ask(Hex.of(pdu), responder));
      String after = stateOf(map, device);
      boolean accepted = reply.length > 0 && reply[0] > 0;
      if (reply.length > 0 && pdu[0] > 0) {
        check(
            Requests.raw(pdu).mismatch(reply, 0, reply.length) == null,
            "the reply answers the request");
        check(accepted || reply[1] != ExceptionCode.SERVER_DEVICE_FAILURE, "nothing fails inside");
      }
      check(
          (accepted && Requests.raw(pdu).isWrite()) || after.equals(state),
          "only an accepted write changes state");
      state = after;
    }
  }

  private static String stateOf(EverythingRegisterMap map, FullDevice device) {
    Object[] fields = map.root().parts().stream().map(point -> map.get(point)).toArray();
    int[] memory =
        Stream.concat(Stream.of(device.bank), Stream.of(device.files))
            .mapToInt(bank -> Arrays.hashCode(bank.get(Table.HOLDING_REGISTERS, 0, 200)))
            .toArray();
    return Arrays.deepToString(fields)
        + Arrays.toString(memory)
        + Arrays.hashCode(device.bank.get(Table.COILS, 0, 1100))
        + Arrays.hashCode(device.bank.get(Table.COILS, 2000, 2000));
  }

  private static void check(boolean holds, String rule) {
    if (!holds) {
      throw new AssertionError("broken: " + rule);
    }
  }
}
