package io.typedmodbus.slave;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.pdu.DeviceIdentification;
import io.typedmodbus.pdu.FileRange;
import io.typedmodbus.pdu.FileRecord;
import io.typedmodbus.pdu.Table;
import io.typedmodbus.pdu.VendorFunction;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * What a unit does with requests. Override what the device has; the rest answers exception 01.
 *
 * <p>Requests arrive checked against the specification's limits, and on several threads at once;
 * but writes to the same addresses come one at a time, in the order in which they reached the
 * slave. Throw a {@link Refusal} to answer an exception code; anything else that is thrown is
 * logged and answered with 04. Generated register maps, {@link RegisterBank} and {@link
 * AddressRanges} are handlers, and several can serve one unit id.
 */
public interface SlaveHandler {
  /** Function 01: fill the span. */
  default void readCoils(BitSpan coils) {
    throw Refusal.illegalFunction();
  }

  /** Function 02: fill the span. */
  default void readDiscreteInputs(BitSpan inputs) {
    throw Refusal.illegalFunction();
  }

  /** Function 03: fill the span. */
  default void readHoldingRegisters(RegisterSpan registers) {
    throw Refusal.illegalFunction();
  }

  /** Function 04: fill the span. */
  default void readInputRegisters(RegisterSpan registers) {
    throw Refusal.illegalFunction();
  }

  /** Functions 05 and 0x0F: take all of the values, or none. */
  default void writeCoils(BitSpan coils) {
    throw Refusal.illegalFunction();
  }

  /** Functions 06 and 0x10: take all of the values, or none. */
  default void writeHoldingRegisters(RegisterSpan registers) {
    throw Refusal.illegalFunction();
  }

  /** Function 0x16. Unless overridden, a read and a write while holding this handler's monitor. */
  default void maskWriteRegister(int address, int andMask, int orMask) {
    RegisterSpan register = RegisterSpan.of(address, 1);
    synchronized (this) {
      readHoldingRegisters(register);
      register.set(0, (register.get(0) & andMask) | (orMask & ~andMask));
      writeHoldingRegisters(register);
    }
  }

  /**
   * Function 0x17. Unless overridden, a write and then a read while holding this handler's monitor.
   * Only {@link #serves} can refuse the read's addresses before the write is carried out.
   */
  default void readWriteRegisters(RegisterSpan toRead, RegisterSpan toWrite) {
    synchronized (this) {
      for (int i = 0; i < toRead.count(); i++) {
        if (!serves(Table.HOLDING_REGISTERS, toRead.address() + i)) {
          throw Refusal.illegalAddress();
        }
      }
      writeHoldingRegisters(toWrite);
      readHoldingRegisters(toRead);
    }
  }

  /**
   * Returns whether an address is this handler's, where several serve one unit; the first that says
   * so, and has the function, gets it. Unless overridden, every address is.
   */
  default boolean serves(Table table, int address) {
    return true;
  }

  /**
   * Returns whether a register's address holds 32 bits, as in Enron Modbus. The span of a request
   * that begins there has two registers for each address.
   */
  default boolean isEnronRegister(Table table, int address) {
    return false;
  }

  /** Function 07: eight status bits. */
  default int readExceptionStatus() {
    throw Refusal.illegalFunction();
  }

  /** Functions 0x0B and 0x0C: whether the device is still working on an earlier command. */
  default boolean isBusy() {
    return false;
  }

  /** Function 0x11: the id, the run indicator (00 or FF) and any more, 251 bytes at most. */
  default byte[] reportServerId() {
    throw Refusal.illegalFunction();
  }

  /** Function 0x14: the values of one range, once for each range in the request. */
  default int[] readFileRecord(FileRange range) {
    throw Refusal.illegalFunction();
  }

  /** Function 0x15: take all of the records, or none. */
  default void writeFileRecords(List<FileRecord> records) {
    throw Refusal.illegalFunction();
  }

  /** Function 0x18: the queue at an address, oldest first. More than 31 values answer 03. */
  default int[] readFifoQueue(int address) {
    throw Refusal.illegalFunction();
  }

  /** Function 0x2B/0x0E: all objects; the slave picks those asked for. */
  default DeviceIdentification deviceIdentification() {
    throw Refusal.illegalFunction();
  }

  /** Returns the functions that {@link #vendorFunction} answers; asked once, at the start. */
  default List<VendorFunction> vendorFunctions() {
    return List.of();
  }

  /** Returns the data of the response to one of {@link #vendorFunctions}. */
  default byte[] vendorFunction(VendorFunction function, byte[] data) {
    throw Refusal.illegalFunction();
  }

  /** Returns a handler of just one vendor function, which turns request data into response data. */
  static SlaveHandler of(VendorFunction function, UnaryOperator<byte[]> answer) {
    List<VendorFunction> functions = List.of(function);
    requireNonNull(answer, "answer");
    return new SlaveHandler() {
      @Override
      public boolean serves(Table table, int address) {
        return false;
      }

      @Override
      public List<VendorFunction> vendorFunctions() {
        return functions;
      }

      @Override
      public byte[] vendorFunction(VendorFunction asked, byte[] data) {
        return answer.apply(data);
      }
    };
  }
}
