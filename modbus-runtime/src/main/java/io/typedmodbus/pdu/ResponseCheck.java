package io.typedmodbus.pdu;

import static io.typedmodbus.pdu.internal.Functions.DIAGNOSTICS;
import static io.typedmodbus.pdu.internal.Functions.ENCAPSULATED_INTERFACE;
import static io.typedmodbus.pdu.internal.Functions.EXCEPTION_FLAG;
import static io.typedmodbus.pdu.internal.Functions.FILE_REFERENCE_TYPE;
import static io.typedmodbus.pdu.internal.Functions.GET_COMM_EVENT_LOG;
import static io.typedmodbus.pdu.internal.Functions.MASK_WRITE_REGISTER;
import static io.typedmodbus.pdu.internal.Functions.MAX_FIFO;
import static io.typedmodbus.pdu.internal.Functions.READ_FIFO_QUEUE;
import static io.typedmodbus.pdu.internal.Functions.READ_FILE_RECORD;
import static io.typedmodbus.pdu.internal.Functions.RETURN_QUERY_DATA;
import static io.typedmodbus.pdu.internal.Functions.WRITE_FILE_RECORD;
import static io.typedmodbus.pdu.internal.Functions.WRITE_MULTIPLE_COILS;
import static io.typedmodbus.pdu.internal.Functions.WRITE_MULTIPLE_REGISTERS;
import static io.typedmodbus.pdu.internal.Functions.WRITE_SINGLE_COIL;
import static io.typedmodbus.pdu.internal.Functions.WRITE_SINGLE_REGISTER;

import io.typedmodbus.pdu.internal.Bytes;
import io.typedmodbus.pdu.internal.Functions;
import io.typedmodbus.pdu.internal.PduLengths;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Decides whether a response belongs to a request, so that decoders can trust their input. */
final class ResponseCheck {
  private ResponseCheck() {}

  static @Nullable String mismatch(
      byte[] request, boolean enron, PduLengths lengths, byte[] reply, int at, int length) {
    if (length == 0) {
      return "it is empty";
    }
    int function = Bytes.u8(request, 0);
    if (Bytes.u8(reply, at) == (function | EXCEPTION_FLAG)) {
      return length == 2 ? null : "an exception has 2 bytes, but this has " + length;
    }
    if (Bytes.u8(reply, at) != function) {
      return "it has function 0x" + Bytes.hex(reply[at]) + ", not 0x" + Bytes.hex(function);
    }
    int usual = PduLengths.ofResponseTo(request, 0, request.length);
    int wide = Functions.readsRegisters(function) ? PduLengths.ofEnronResponse(usual) : usual;
    int expected = enron ? wide : usual;
    if (expected != PduLengths.UNKNOWN && length != expected) {
      return "it has "
          + length
          + " bytes, not "
          + expected
          + (length == wide
              ? "; if an address here holds 32 bits, declare it an Enron register"
              : "");
    }
    int declared = lengths.ofResponse(reply, at, length);
    boolean wideWrite = function == WRITE_SINGLE_REGISTER && length == expected;
    if (declared != PduLengths.UNKNOWN && declared != length && !wideWrite) {
      return "its byte count disagrees with its " + length + " bytes";
    }
    int echoed = Math.min(request.length, echoedBytes(request));
    if (length < echoed || !Arrays.equals(request, 0, echoed, reply, at, at + echoed)) {
      return "it echoes "
          + Bytes.hex(reply, at, Math.min(length, echoed))
          + ", not "
          + Bytes.hex(request, 0, echoed);
    }
    boolean sound =
        switch (function) {
          case GET_COMM_EVENT_LOG -> length >= 8;
          case READ_FIFO_QUEUE ->
              length >= 5
                  && length == 5 + 2 * Bytes.u16(reply, at + 3)
                  && Bytes.u16(reply, at + 3) <= MAX_FIFO;
          case READ_FILE_RECORD -> recordsMatch(request, reply, at, length);
          default -> true;
        };
    return sound ? null : "its counts do not add up: " + Bytes.hex(reply, at, length);
  }

  private static int echoedBytes(byte[] request) {
    return switch (Bytes.u8(request, 0)) {
      case WRITE_SINGLE_REGISTER -> PduLengths.ofResponseTo(request, 0, request.length);
      case WRITE_SINGLE_COIL, WRITE_MULTIPLE_COILS, WRITE_MULTIPLE_REGISTERS -> 5;
      case WRITE_FILE_RECORD, MASK_WRITE_REGISTER -> request.length;
      case DIAGNOSTICS ->
          request.length > 2 && Bytes.u16(request, 1) == RETURN_QUERY_DATA ? request.length : 3;
      case ENCAPSULATED_INTERFACE -> 2;
      default -> 1;
    };
  }

  private static boolean recordsMatch(byte[] request, byte[] reply, int at, int length) {
    int position = 2;
    for (int asked = 2; asked + 7 <= request.length; asked += 7) {
      int size = 1 + 2 * Bytes.u16(request, asked + 5);
      if (position + 1 + size > length
          || Bytes.u8(reply, at + position) != size
          || reply[at + position + 1] != FILE_REFERENCE_TYPE) {
        return false;
      }
      position += 1 + size;
    }
    return position == length;
  }
}
