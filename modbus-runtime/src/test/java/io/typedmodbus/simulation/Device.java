package io.typedmodbus.simulation;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A device written without the library. It takes one request at a time. The first register of a
 * reply is its address, so that a reply shows which request it answers.
 */
final class Device {
  /** What its registers hold. */
  enum Values {
    OWN_ADDRESS,
    /** After the first, values that change all the time. */
    CHANGING,
    /** Nothing but zeros, so that all replies look like duplicates. */
    ZEROS
  }

  /** Reading from this address on is refused. */
  static final int UNMAPPED = 60_000;

  final int unit;
  final Values values;
  final long usualLatency;
  long latency;
  boolean dead;

  /** Whether it drops what comes while it is busy, and does not keep it for later. */
  final boolean deafWhenBusy;

  long busyUntil;
  long requestsSent;

  /** When something last happened that the manual lists as undetectable. */
  long excusedAt = Long.MIN_VALUE;

  /** When it last sent a reply after a later request to it had gone out. */
  long lastOvertakenAt = Long.MIN_VALUE;

  private int ticks;

  Device(int unit, Values values, long latency, boolean deafWhenBusy) {
    this.unit = unit;
    this.values = values;
    this.usualLatency = latency;
    this.latency = latency;
    this.deafWhenBusy = deafWhenBusy;
  }

  Frame answer(Frame request) {
    if (request.serialNumber() >= 0) {
      return new Frame(request.id(), unit, Arrays.copyOf(request.pdu(), 5));
    }
    int address = request.word(1);
    int count = request.word(3);
    if (address >= UNMAPPED) {
      return new Frame(request.id(), unit, new byte[] {(byte) 0x83, 2});
    }
    ByteBuffer pdu = ByteBuffer.allocate(2 + 2 * count).put((byte) 3).put((byte) (2 * count));
    for (int i = 0; i < count && values != Values.ZEROS; i++) {
      pdu.putChar((char) (i > 0 && values == Values.CHANGING ? ticks++ : address + i));
    }
    return new Frame(request.id(), unit, pdu.array());
  }

  Frame refuseAsBusy(Frame request) {
    return new Frame(request.id(), unit, new byte[] {(byte) (request.pdu()[0] | 0x80), 6});
  }

  boolean isRight(int address, int firstRegister) {
    return address < UNMAPPED && firstRegister == (values == Values.ZEROS ? 0 : address);
  }

  @Override
  public String toString() {
    return "unit "
        + unit
        + " "
        + values
        + " "
        + usualLatency / 1000
        + " us"
        + (deafWhenBusy ? " deaf when busy" : "");
  }
}
