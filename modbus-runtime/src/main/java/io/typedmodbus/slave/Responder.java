package io.typedmodbus.slave;

import static io.typedmodbus.pdu.internal.Functions.DIAGNOSTICS;
import static io.typedmodbus.pdu.internal.Functions.EXCEPTION_FLAG;
import static io.typedmodbus.pdu.internal.Functions.GET_COMM_EVENT_COUNTER;
import static io.typedmodbus.pdu.internal.Functions.GET_COMM_EVENT_LOG;
import static io.typedmodbus.pdu.internal.Functions.MASK_WRITE_REGISTER;
import static io.typedmodbus.pdu.internal.Functions.READ_COILS;
import static io.typedmodbus.pdu.internal.Functions.READ_DISCRETE_INPUTS;
import static io.typedmodbus.pdu.internal.Functions.READ_EXCEPTION_STATUS;
import static io.typedmodbus.pdu.internal.Functions.READ_FIFO_QUEUE;
import static io.typedmodbus.pdu.internal.Functions.READ_FILE_RECORD;
import static io.typedmodbus.pdu.internal.Functions.READ_HOLDING_REGISTERS;
import static io.typedmodbus.pdu.internal.Functions.READ_INPUT_REGISTERS;
import static io.typedmodbus.pdu.internal.Functions.READ_WRITE_MULTIPLE_REGISTERS;
import static io.typedmodbus.pdu.internal.Functions.REPORT_SERVER_ID;
import static io.typedmodbus.pdu.internal.Functions.WRITE_FILE_RECORD;
import static io.typedmodbus.pdu.internal.Functions.WRITE_MULTIPLE_COILS;
import static io.typedmodbus.pdu.internal.Functions.WRITE_MULTIPLE_REGISTERS;
import static io.typedmodbus.pdu.internal.Functions.WRITE_SINGLE_COIL;
import static io.typedmodbus.pdu.internal.Functions.WRITE_SINGLE_REGISTER;
import static io.typedmodbus.pdu.internal.Functions.isStandard;
import static io.typedmodbus.pdu.internal.Functions.mayWrite;
import static java.util.Objects.requireNonNull;

import io.typedmodbus.ExceptionCode;
import io.typedmodbus.frame.FrameParser;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.internal.Bytes;
import io.typedmodbus.internal.Check;
import io.typedmodbus.internal.Log;
import io.typedmodbus.internal.Monitor;
import io.typedmodbus.pdu.VendorFunction;
import io.typedmodbus.pdu.internal.PduLengths;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A slave without I/O, for your own transport: it turns a request frame into its reply, in your
 * buffers. With RTU or ASCII framing it behaves as on a serial bus. Not thread-safe; build one for
 * each stream, over the same handlers.
 */
public final class Responder {
  /** The settings of a {@link Responder}. */
  public static final class Builder extends UnitsBuilder<Builder> {
    private final Framing framing;

    private Builder(Framing framing) {
      this.framing = requireNonNull(framing, "framing");
    }

    @Override
    Builder self() {
      return this;
    }

    /** Returns a new responder. */
    public Responder build() {
      return new Responder(service(framing, framing != Framing.TCP, new Monitor(null)));
    }
  }

  private final Service service;
  private final FrameParser parser;
  private final PduLengths lengths;
  private final byte[] reply;
  private final TableFunctions tables;
  private int replyLength;

  Responder(Service service) {
    this.service = service;
    this.parser = service.newParser();
    this.lengths = new PduLengths(service.vendorFunctions());
    this.reply = new byte[lengths.largest()];
    this.tables = new TableFunctions(reply);
  }

  /** Begins a responder. */
  public static Builder builder(Framing framing) {
    return new Builder(framing);
  }

  /**
   * Returns the parser with which to find requests in a stream, for {@link #respond(byte[], int)}.
   */
  public FrameParser parser() {
    return parser;
  }

  /** Returns a size of buffer that every reply fits. */
  public int maxReplyLength() {
    return service.framing().frameLength(reply.length);
  }

  /**
   * Answers one whole frame, and returns the length of the reply: 0 if the bytes are not exactly
   * one valid frame, or none is due.
   *
   * @throws IllegalArgumentException if the reply may not fit; nothing has been carried out then
   */
  public int respond(byte[] request, int offset, int length, byte[] buffer, int bufferOffset) {
    boolean oneFrame =
        parser.scanToEnd(request, offset, length) == FrameParser.Status.FRAME
            && parser.length() == length;
    return oneFrame ? respond(buffer, bufferOffset) : 0;
  }

  /**
   * Answers the frame that {@link #parser} has just found, and returns the length of the reply, or
   * 0 if none is due.
   *
   * @throws IllegalArgumentException if the reply may not fit; nothing has been carried out then
   */
  public int respond(byte[] buffer, int offset) {
    if (parser.pduLength() == 0) {
      throw new IllegalStateException(
          "the parser holds no frame; call this after a scan says FRAME");
    }
    int expected = PduLengths.ofResponseTo(parser.pdu(), 0, parser.pduLength());
    Check.room(
        buffer,
        offset,
        expected < 0
            ? maxReplyLength()
            : Math.min(maxReplyLength(), service.framing().frameLength(expected)));
    return respond("", null, buffer, offset);
  }

  int respond(String peer, @Nullable String role, byte[] buffer, int offset) {
    service.monitor().requests.increment();
    replyLength = 0;
    if (parser.pdu()[0] < 0) {
      // An exception reply that came back to us; answering it could go on for ever.
      return 0;
    }
    Unit unit = service.units().find(parser.unit());
    if (unit != null) {
      serve(unit, false, peer, role);
    } else if (parser.unit() == 0 && isBroadcastable()) {
      service.units().broadcastTargets().forEach(target -> serve(target, true, peer, role));
    } else if (!service.bus()) {
      refuse(service.unknownUnitCode());
    } else if (parser.unit() != 0) {
      parser.expectReply(parser.unit(), parser.pdu(), parser.pduLength());
    }
    if (replyLength == 0) {
      return 0;
    }
    if (reply[0] < 0) {
      service.monitor().exceptions.increment();
    }
    return service
        .framing()
        .encode(parser.transactionId(), parser.unit(), reply, replyLength, buffer, offset);
  }

  private boolean isBroadcastable() {
    return isWrite()
        && parser.pdu()[0] != READ_WRITE_MULTIPLE_REGISTERS
        && !service.units().broadcastTargets().isEmpty();
  }

  private boolean isWrite() {
    VendorFunction vendor = lengths.vendor(parser.pdu()[0]);
    return vendor == null ? mayWrite(parser.pdu(), parser.pduLength()) : !vendor.isRead();
  }

  private void serve(Unit unit, boolean broadcast, String peer, @Nullable String role) {
    int function = parser.pdu()[0];
    int id = unit.id == Unit.ANY ? parser.unit() : unit.id;
    RequestInfo info =
        service.before() == null && service.after() == null
            ? null
            : new RequestInfo(
                id,
                Arrays.copyOf(parser.pdu(), parser.pduLength()),
                isWrite(),
                broadcast,
                peer,
                role);
    unit.diagnostics.received(broadcast);
    replyLength = 0;
    int verdict;
    try {
      verdict = admit(unit, info);
      if (verdict == Verdict.ALLOWED) {
        replyLength = unit.raw == null ? execute(unit, function) : forward(unit.raw);
        verdict = replyLength == 2 && reply[0] < 0 ? Bytes.u8(reply, 1) : verdict;
      }
    } catch (Refusal refusal) {
      verdict = refusal.code();
    } catch (Throwable e) {
      Log.warn(
          "Unit "
              + id
              + " failed on function 0x"
              + Bytes.hex(function)
              + "; answering exception 04",
          e);
      verdict = ExceptionCode.SERVER_DEVICE_FAILURE;
    }
    if (verdict > 0) {
      refuse(verdict);
    }
    if (broadcast) {
      replyLength = 0;
    }
    unit.diagnostics.finished(function, verdict, replyLength > 0);
    if (info != null && service.after() != null) {
      service.after().accept(info, new Verdict(verdict));
    }
  }

  private int admit(Unit unit, @Nullable RequestInfo info) {
    if (unit.diagnostics.ignores(parser.pdu(), parser.pduLength())) {
      return Verdict.SILENT;
    }
    int verdict =
        info == null || service.before() == null
            ? Verdict.ALLOWED
            : service.before().apply(info).code();
    return verdict == Verdict.ALLOWED && service.readOnly() && isWrite()
        ? ExceptionCode.ILLEGAL_FUNCTION
        : verdict;
  }

  private void refuse(int code) {
    reply[0] = (byte) (parser.pdu()[0] | EXCEPTION_FLAG);
    reply[1] = (byte) code;
    replyLength = 2;
  }

  private int forward(PduHandler handler) {
    byte[] response =
        handler.answer(Arrays.copyOf(parser.pdu(), parser.pduLength())).orElse(new byte[0]);
    System.arraycopy(
        response,
        0,
        reply,
        0,
        Check.range("the length of the response", response.length, 0, reply.length));
    return response.length;
  }

  private int execute(Unit unit, int function) {
    byte[] request = parser.pdu();
    int length = parser.pduLength();
    reply[0] = (byte) function;
    if (!isStandard(function)) {
      return vendor(unit, function);
    }
    int declared = lengths.ofRequest(request, 0, length);
    TableFunctions.require(declared == length || declared == PduLengths.UNKNOWN);
    SlaveHandler handler = unit.handler;
    return switch (function) {
      case READ_COILS, READ_DISCRETE_INPUTS -> tables.readBits(handler, request);
      case READ_HOLDING_REGISTERS, READ_INPUT_REGISTERS -> tables.readRegisters(handler, request);
      case WRITE_SINGLE_COIL -> tables.writeCoil(handler, request);
      case WRITE_SINGLE_REGISTER -> tables.writeRegister(handler, request);
      case WRITE_MULTIPLE_COILS -> tables.writeCoils(handler, request);
      case WRITE_MULTIPLE_REGISTERS -> tables.writeRegisters(handler, request);
      case MASK_WRITE_REGISTER -> tables.maskWrite(handler, request);
      case READ_WRITE_MULTIPLE_REGISTERS -> tables.readWrite(handler, request);
      case READ_EXCEPTION_STATUS -> {
        reply[1] =
            (byte) Check.range("the exception status", handler.readExceptionStatus(), 0, 255);
        yield 2;
      }
      case DIAGNOSTICS -> unit.diagnostics.diagnose(request, length, reply);
      case GET_COMM_EVENT_COUNTER -> unit.diagnostics.eventCounter(handler.isBusy(), reply);
      case GET_COMM_EVENT_LOG -> unit.diagnostics.eventLog(handler.isBusy(), reply);
      case REPORT_SERVER_ID -> RecordFunctions.reportServerId(handler, reply);
      case READ_FILE_RECORD -> RecordFunctions.readFiles(handler, request, length, reply);
      case WRITE_FILE_RECORD -> RecordFunctions.writeFiles(handler, request, length, reply);
      case READ_FIFO_QUEUE -> RecordFunctions.readFifo(handler, request, reply);
      default -> RecordFunctions.identify(handler, request, reply);
    };
  }

  private int vendor(Unit unit, int function) {
    VendorFunction vendor = lengths.vendor(function);
    if (vendor == null || !unit.vendorFunctions.contains(vendor)) {
      throw Refusal.illegalFunction();
    }
    int length = parser.pduLength();
    TableFunctions.require(lengths.ofRequest(parser.pdu(), 0, length) == length);
    byte[] data = unit.handler.vendorFunction(vendor, Arrays.copyOfRange(parser.pdu(), 1, length));
    System.arraycopy(
        data,
        0,
        reply,
        1,
        Check.range("the length of the response data", data.length, 0, vendor.maxDataLength()));
    if (lengths.ofResponse(reply, 0, 1 + data.length) != 1 + data.length) {
      throw new IllegalStateException(
          data.length + " bytes of data disagree with the function's response length rule");
    }
    return 1 + data.length;
  }
}
