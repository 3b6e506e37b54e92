package io.typedmodbus.pdu.internal;

import io.typedmodbus.pdu.Table;
import org.jspecify.annotations.Nullable;

/** The function codes of the specification, and their limits. */
public final class Functions {
  public static final int READ_COILS = 0x01;
  public static final int READ_DISCRETE_INPUTS = 0x02;
  public static final int READ_HOLDING_REGISTERS = 0x03;
  public static final int READ_INPUT_REGISTERS = 0x04;
  public static final int WRITE_SINGLE_COIL = 0x05;
  public static final int WRITE_SINGLE_REGISTER = 0x06;
  public static final int READ_EXCEPTION_STATUS = 0x07;
  public static final int DIAGNOSTICS = 0x08;
  public static final int GET_COMM_EVENT_COUNTER = 0x0B;
  public static final int GET_COMM_EVENT_LOG = 0x0C;
  public static final int WRITE_MULTIPLE_COILS = 0x0F;
  public static final int WRITE_MULTIPLE_REGISTERS = 0x10;
  public static final int REPORT_SERVER_ID = 0x11;
  public static final int READ_FILE_RECORD = 0x14;
  public static final int WRITE_FILE_RECORD = 0x15;
  public static final int MASK_WRITE_REGISTER = 0x16;
  public static final int READ_WRITE_MULTIPLE_REGISTERS = 0x17;
  public static final int READ_FIFO_QUEUE = 0x18;
  public static final int ENCAPSULATED_INTERFACE = 0x2B;

  public static final int EXCEPTION_FLAG = 0x80;
  public static final int MEI_DEVICE_IDENTIFICATION = 0x0E;
  public static final int FILE_REFERENCE_TYPE = 6;
  public static final int COIL_ON = 0xFF00;

  public static final int RETURN_QUERY_DATA = 0x00;
  public static final int RESTART_COMMUNICATIONS = 0x01;
  public static final int CHANGE_ASCII_DELIMITER = 0x03;
  public static final int FORCE_LISTEN_ONLY = 0x04;
  public static final int CLEAR_COUNTERS = 0x0A;
  public static final int CLEAR_OVERRUN_COUNTER = 0x14;

  /** The length of function 06 to an address that holds 32 bits. */
  public static final int ENRON_SINGLE_WRITE = 7;

  public static final int MAX_PDU = 253;
  public static final int MAX_READ_BITS = 2000;
  public static final int MAX_READ_REGISTERS = 125;
  public static final int MAX_WRITE_BITS = 1968;
  public static final int MAX_WRITE_REGISTERS = 123;
  public static final int MAX_WRITE_WITH_READ = 121;
  public static final int MAX_FIFO = 31;
  public static final int FILE_RECORDS = 10_000;

  private Functions() {}

  public static boolean isStandard(int function) {
    return (function >= READ_COILS && function <= DIAGNOSTICS)
        || (function >= WRITE_MULTIPLE_COILS && function <= REPORT_SERVER_ID)
        || (function >= READ_FILE_RECORD && function <= READ_FIFO_QUEUE)
        || function == GET_COMM_EVENT_COUNTER
        || function == GET_COMM_EVENT_LOG
        || function == ENCAPSULATED_INTERFACE;
  }

  /** Returns whether a request may change the device. An unknown one may. */
  public static boolean mayWrite(byte[] pdu, int length) {
    return switch (Bytes.u8(pdu, 0)) {
      case READ_COILS,
          READ_DISCRETE_INPUTS,
          READ_HOLDING_REGISTERS,
          READ_INPUT_REGISTERS,
          READ_EXCEPTION_STATUS,
          GET_COMM_EVENT_COUNTER,
          GET_COMM_EVENT_LOG,
          REPORT_SERVER_ID,
          READ_FILE_RECORD,
          READ_FIFO_QUEUE ->
          false;
      case ENCAPSULATED_INTERFACE -> length > 1 && pdu[1] != MEI_DEVICE_IDENTIFICATION;
      case DIAGNOSTICS -> length > 2 && diagnosticWrites(Bytes.u16(pdu, 1));
      default -> true;
    };
  }

  private static boolean diagnosticWrites(int subFunction) {
    return subFunction != RETURN_QUERY_DATA
        && subFunction != 0x02
        && (subFunction < 0x0B || subFunction > 0x12);
  }

  public static boolean readsRegisters(int function) {
    return function == READ_HOLDING_REGISTERS || function == READ_INPUT_REGISTERS;
  }

  /** Returns the table that a function addresses, or null. */
  public static @Nullable Table tableOf(int function) {
    return switch (function) {
      case READ_COILS, WRITE_SINGLE_COIL, WRITE_MULTIPLE_COILS -> Table.COILS;
      case READ_DISCRETE_INPUTS -> Table.DISCRETE_INPUTS;
      case READ_INPUT_REGISTERS -> Table.INPUT_REGISTERS;
      case READ_HOLDING_REGISTERS,
          WRITE_SINGLE_REGISTER,
          WRITE_MULTIPLE_REGISTERS,
          MASK_WRITE_REGISTER,
          READ_WRITE_MULTIPLE_REGISTERS ->
          Table.HOLDING_REGISTERS;
      default -> null;
    };
  }
}
