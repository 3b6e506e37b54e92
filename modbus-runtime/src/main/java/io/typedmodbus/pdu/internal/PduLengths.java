package io.typedmodbus.pdu.internal;

import static io.typedmodbus.pdu.internal.Functions.CLEAR_OVERRUN_COUNTER;
import static io.typedmodbus.pdu.internal.Functions.DIAGNOSTICS;
import static io.typedmodbus.pdu.internal.Functions.ENCAPSULATED_INTERFACE;
import static io.typedmodbus.pdu.internal.Functions.EXCEPTION_FLAG;
import static io.typedmodbus.pdu.internal.Functions.GET_COMM_EVENT_COUNTER;
import static io.typedmodbus.pdu.internal.Functions.GET_COMM_EVENT_LOG;
import static io.typedmodbus.pdu.internal.Functions.MASK_WRITE_REGISTER;
import static io.typedmodbus.pdu.internal.Functions.MAX_PDU;
import static io.typedmodbus.pdu.internal.Functions.MEI_DEVICE_IDENTIFICATION;
import static io.typedmodbus.pdu.internal.Functions.READ_COILS;
import static io.typedmodbus.pdu.internal.Functions.READ_DISCRETE_INPUTS;
import static io.typedmodbus.pdu.internal.Functions.READ_EXCEPTION_STATUS;
import static io.typedmodbus.pdu.internal.Functions.READ_FIFO_QUEUE;
import static io.typedmodbus.pdu.internal.Functions.READ_FILE_RECORD;
import static io.typedmodbus.pdu.internal.Functions.READ_HOLDING_REGISTERS;
import static io.typedmodbus.pdu.internal.Functions.READ_INPUT_REGISTERS;
import static io.typedmodbus.pdu.internal.Functions.READ_WRITE_MULTIPLE_REGISTERS;
import static io.typedmodbus.pdu.internal.Functions.REPORT_SERVER_ID;
import static io.typedmodbus.pdu.internal.Functions.RETURN_QUERY_DATA;
import static io.typedmodbus.pdu.internal.Functions.WRITE_FILE_RECORD;
import static io.typedmodbus.pdu.internal.Functions.WRITE_MULTIPLE_COILS;
import static io.typedmodbus.pdu.internal.Functions.WRITE_MULTIPLE_REGISTERS;
import static io.typedmodbus.pdu.internal.Functions.WRITE_SINGLE_COIL;
import static io.typedmodbus.pdu.internal.Functions.WRITE_SINGLE_REGISTER;

import io.typedmodbus.pdu.LengthRule;
import io.typedmodbus.pdu.VendorFunction;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tells the length of a PDU from its first bytes, which is how RTU frames are found. */
public final class PduLengths {
  /** More bytes must arrive before the length is known. */
  public static final int NEED_MORE = -1;

  /** No rule gives the length. */
  public static final int UNKNOWN = -2;

  /** The bytes cannot begin such a PDU. */
  public static final int INVALID = -3;

  private final Map<Integer, VendorFunction> vendors = new HashMap<>();
  private final int largest;

  public PduLengths(Collection<VendorFunction> functions) {
    int max = MAX_PDU;
    for (VendorFunction function : functions) {
      if (vendors.put(function.code(), function) != null) {
        throw new IllegalArgumentException(
            "vendor function 0x" + Bytes.hex(function.code()) + " is declared twice");
      }
      max = Math.max(max, 1 + function.maxDataLength());
    }
    largest = max;
  }

  /** Returns the largest PDU of any function. */
  public int largest() {
    return largest;
  }

  /** Returns the largest PDU of one function. */
  public int limit(int function) {
    VendorFunction vendor = vendor(function);
    return vendor == null ? MAX_PDU : Math.max(2, 1 + vendor.maxDataLength());
  }

  public @Nullable VendorFunction vendor(int function) {
    return function >= EXCEPTION_FLAG || vendors.isEmpty() ? null : vendors.get(function);
  }

  public int ofRequest(byte[] pdu, int at, int available) {
    int function = Bytes.u8(pdu, at);
    return switch (function) {
      case READ_COILS,
          READ_DISCRETE_INPUTS,
          READ_HOLDING_REGISTERS,
          READ_INPUT_REGISTERS,
          WRITE_SINGLE_COIL,
          WRITE_SINGLE_REGISTER ->
          5;
      case READ_EXCEPTION_STATUS, GET_COMM_EVENT_COUNTER, GET_COMM_EVENT_LOG, REPORT_SERVER_ID -> 1;
      case DIAGNOSTICS -> diagnostics(pdu, at, available);
      case WRITE_MULTIPLE_COILS, WRITE_MULTIPLE_REGISTERS -> counted(pdu, at, available, 5);
      case READ_FILE_RECORD, WRITE_FILE_RECORD -> counted(pdu, at, available, 1);
      case MASK_WRITE_REGISTER -> 7;
      case READ_WRITE_MULTIPLE_REGISTERS -> counted(pdu, at, available, 9);
      case READ_FIFO_QUEUE -> 3;
      case ENCAPSULATED_INTERFACE ->
          available < 2 ? NEED_MORE : pdu[at + 1] == MEI_DEVICE_IDENTIFICATION ? 4 : UNKNOWN;
      default ->
          function == 0 || function >= EXCEPTION_FLAG
              ? INVALID
              : ofVendor(pdu, at, available, true);
    };
  }

  public int ofResponse(byte[] pdu, int at, int available) {
    int function = Bytes.u8(pdu, at);
    return switch (function) {
      case READ_COILS,
          READ_DISCRETE_INPUTS,
          READ_HOLDING_REGISTERS,
          READ_INPUT_REGISTERS,
          GET_COMM_EVENT_LOG,
          REPORT_SERVER_ID,
          READ_FILE_RECORD,
          WRITE_FILE_RECORD,
          READ_WRITE_MULTIPLE_REGISTERS ->
          counted(pdu, at, available, 1);
      case WRITE_SINGLE_COIL,
          WRITE_SINGLE_REGISTER,
          GET_COMM_EVENT_COUNTER,
          WRITE_MULTIPLE_COILS,
          WRITE_MULTIPLE_REGISTERS ->
          5;
      case READ_EXCEPTION_STATUS -> 2;
      case DIAGNOSTICS -> diagnostics(pdu, at, available);
      case MASK_WRITE_REGISTER -> 7;
      case READ_FIFO_QUEUE -> available < 3 ? NEED_MORE : bounded(3 + Bytes.u16(pdu, at + 1));
      case ENCAPSULATED_INTERFACE -> identification(pdu, at, available);
      case 0, EXCEPTION_FLAG -> INVALID;
      default -> function > EXCEPTION_FLAG ? 2 : ofVendor(pdu, at, available, false);
    };
  }

  /** Returns the length of the normal response that a whole request asks for, or UNKNOWN. */
  public static int ofResponseTo(byte[] request, int at, int length) {
    return switch (length < 5 ? 0 : Bytes.u8(request, at)) {
      case READ_COILS, READ_DISCRETE_INPUTS -> 2 + Bytes.bytesForBits(Bytes.u16(request, at + 3));
      case READ_HOLDING_REGISTERS, READ_INPUT_REGISTERS, READ_WRITE_MULTIPLE_REGISTERS ->
          2 + 2 * Bytes.u16(request, at + 3);
      case WRITE_SINGLE_REGISTER -> length == Functions.ENRON_SINGLE_WRITE ? length : 5;
      case WRITE_SINGLE_COIL, WRITE_MULTIPLE_COILS, WRITE_MULTIPLE_REGISTERS -> 5;
      case DIAGNOSTICS -> Bytes.u16(request, at + 1) <= CLEAR_OVERRUN_COUNTER ? length : UNKNOWN;
      case WRITE_FILE_RECORD, MASK_WRITE_REGISTER -> length;
      default -> UNKNOWN;
    };
  }

  /** Returns the length of a register read's response where each address holds 32 bits. */
  public static int ofEnronResponse(int usual) {
    return 2 * usual - 2;
  }

  private int ofVendor(byte[] pdu, int at, int available, boolean request) {
    VendorFunction vendor = vendor(Bytes.u8(pdu, at));
    if (vendor == null) {
      return UNKNOWN;
    }
    LengthRule rule = request ? vendor.requestLength() : vendor.responseLength();
    int length;
    try {
      length =
          rule.dataLength(ByteBuffer.wrap(pdu, at + 1, available - 1).slice().asReadOnlyBuffer());
    } catch (IndexOutOfBoundsException | BufferUnderflowException lookedPastTheEnd) {
      length = NEED_MORE;
    } catch (RuntimeException refused) {
      return INVALID;
    }
    if (length < 0) {
      return available > vendor.maxDataLength() ? INVALID : NEED_MORE;
    }
    return length > vendor.maxDataLength() ? INVALID : 1 + length;
  }

  private static int diagnostics(byte[] pdu, int at, int available) {
    if (available < 3) {
      return NEED_MORE;
    }
    int subFunction = Bytes.u16(pdu, at + 1);
    return subFunction == RETURN_QUERY_DATA || subFunction > CLEAR_OVERRUN_COUNTER ? UNKNOWN : 5;
  }

  private static int identification(byte[] pdu, int at, int available) {
    if (available >= 2 && pdu[at + 1] != MEI_DEVICE_IDENTIFICATION) {
      return UNKNOWN;
    }
    int length = 7;
    if (available < length) {
      return NEED_MORE;
    }
    for (int objects = Bytes.u8(pdu, at + 6); objects > 0 && length <= MAX_PDU; objects--) {
      if (available < length + 2) {
        return NEED_MORE;
      }
      length += 2 + Bytes.u8(pdu, at + length + 1);
    }
    return bounded(length);
  }

  private static int counted(byte[] pdu, int at, int available, int countAt) {
    return available <= countAt ? NEED_MORE : bounded(countAt + 1 + Bytes.u8(pdu, at + countAt));
  }

  private static int bounded(int length) {
    return length > MAX_PDU ? INVALID : length;
  }
}
