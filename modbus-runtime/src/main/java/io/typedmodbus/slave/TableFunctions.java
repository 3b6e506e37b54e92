package io.typedmodbus.slave;

import static io.typedmodbus.pdu.internal.Functions.COIL_ON;
import static io.typedmodbus.pdu.internal.Functions.MAX_READ_BITS;
import static io.typedmodbus.pdu.internal.Functions.MAX_READ_REGISTERS;
import static io.typedmodbus.pdu.internal.Functions.MAX_WRITE_BITS;
import static io.typedmodbus.pdu.internal.Functions.MAX_WRITE_REGISTERS;
import static io.typedmodbus.pdu.internal.Functions.MAX_WRITE_WITH_READ;
import static io.typedmodbus.pdu.internal.Functions.READ_COILS;
import static io.typedmodbus.pdu.internal.Functions.READ_HOLDING_REGISTERS;
import static io.typedmodbus.pdu.internal.Functions.toRead;

import io.typedmodbus.pdu.internal.Bytes;
import java.util.Arrays;

/**
 * The functions on the four tables. Each checks quantities (exception 03) before addresses (02), as
 * the specification orders, and returns the length of its reply. One connection's own.
 */
final class TableFunctions {
  private final BitSpan bits = new BitSpan();
  private final RegisterSpan toRead = new RegisterSpan();
  private final RegisterSpan toWrite = new RegisterSpan();
  private final byte[] reply;

  TableFunctions(byte[] reply) {
    this.reply = reply;
  }

  int readBits(SlaveHandler handler, byte[] request) {
    int count = count(request, 3, MAX_READ_BITS);
    int size = blankData(Bytes.bytesForBits(count));
    bits.cover(reply, 2 * Byte.SIZE, address(request, 1, count), count);
    if (request[0] == READ_COILS) {
      handler.readCoils(bits);
    } else {
      handler.readDiscreteInputs(bits);
    }
    return size;
  }

  int readRegisters(SlaveHandler handler, byte[] request) {
    int size = prepareRead(request);
    if (request[0] == READ_HOLDING_REGISTERS) {
      handler.readHoldingRegisters(toRead);
    } else {
      handler.readInputRegisters(toRead);
    }
    return size;
  }

  int writeCoil(SlaveHandler handler, byte[] request) {
    int value = Bytes.u16(request, 3);
    require(value == 0 || value == COIL_ON);
    echo(request, 5);
    bits.cover(request, 3 * Byte.SIZE, Bytes.u16(request, 1), 1);
    handler.writeCoils(bits);
    return 5;
  }

  int writeCoils(SlaveHandler handler, byte[] request) {
    int count = count(request, 3, MAX_WRITE_BITS);
    require(Bytes.u8(request, 5) == Bytes.bytesForBits(count));
    echo(request, 5);
    bits.cover(request, 6 * Byte.SIZE, address(request, 1, count), count);
    handler.writeCoils(bits);
    return 5;
  }

  int writeRegister(SlaveHandler handler, byte[] request) {
    echo(request, 5);
    toWrite.cover(request, 3, Bytes.u16(request, 1), 1);
    handler.writeHoldingRegisters(toWrite);
    return 5;
  }

  int writeRegisters(SlaveHandler handler, byte[] request) {
    prepareWrite(request, 1, MAX_WRITE_REGISTERS);
    echo(request, 5);
    handler.writeHoldingRegisters(toWrite);
    return 5;
  }

  int maskWrite(SlaveHandler handler, byte[] request) {
    echo(request, 7);
    handler.maskWriteRegister(Bytes.u16(request, 1), Bytes.u16(request, 3), Bytes.u16(request, 5));
    return 7;
  }

  int readWrite(SlaveHandler handler, byte[] request) {
    count(request, 3, MAX_READ_REGISTERS);
    prepareWrite(request, 5, MAX_WRITE_WITH_READ);
    int size = prepareRead(request);
    handler.readWriteRegisters(toRead, toWrite);
    return size;
  }

  private int prepareRead(byte[] request) {
    int count = count(request, 3, MAX_READ_REGISTERS);
    toRead.cover(reply, 2, address(request, 1, count), count);
    return blankData(2 * count);
  }

  private void prepareWrite(byte[] request, int at, int most) {
    int count = count(request, at + 2, most);
    require(Bytes.u8(request, at + 4) == 2 * count);
    toWrite.cover(request, at + 5, address(request, at, count), count);
  }

  /** Zeroes the data, so that what a handler leaves unset is not an earlier reply's. */
  private int blankData(int byteCount) {
    reply[1] = (byte) byteCount;
    Arrays.fill(reply, 2, 2 + byteCount, (byte) 0);
    return 2 + byteCount;
  }

  private void echo(byte[] request, int length) {
    System.arraycopy(request, 0, reply, 0, length);
  }

  private static int count(byte[] request, int at, int most) {
    int count = Bytes.u16(request, at);
    require(count >= 1 && count <= most);
    return count;
  }

  private static int address(byte[] request, int at, int count) {
    int address = Bytes.u16(request, at);
    if (address + count > 0x10000) {
      throw Refusal.illegalAddress();
    }
    return address;
  }

  static void require(boolean wellFormed) {
    if (!wellFormed) {
      throw Refusal.illegalValue();
    }
  }
}
