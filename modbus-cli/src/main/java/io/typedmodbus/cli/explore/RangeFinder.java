package io.typedmodbus.cli.explore;

import io.typedmodbus.DeviceException;
import io.typedmodbus.ExceptionCode;
import io.typedmodbus.LinkException;
import io.typedmodbus.ModbusException;
import io.typedmodbus.master.ModbusUnit;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.pdu.Table;
import java.time.Duration;
import java.util.BitSet;
import java.util.StringJoiner;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;

/**
 * Finds the readable ranges of one table. A device refuses a read that has one wrong address, so a
 * range is found only by hitting it; its ends are then found by bisection.
 */
final class RangeFinder {
  // As many as there are usual addresses.
  private static final int PROOF_OF_LACK = 60;

  final Table table;
  private final ModbusUnit unit;
  private final int first;
  private final int end;
  private final BitSet readable = new BitSet();
  private final BitSet tried = new BitSet();
  private final BitSet triedAsPair = new BitSet();
  private final BooleanSupplier inTime;

  // Of the range being grown: 2 where only pairs of registers can be read.
  private int step = 1;
  private boolean inPairs;
  private int unknownFunctions;
  private boolean slow;
  private int limit;
  private int largest;
  private boolean lacking;
  private boolean otherwiseRefused;
  private boolean cutShort;
  private int unanswered;

  RangeFinder(ModbusUnit unit, Table table, int first, int last, BooleanSupplier inTime) {
    this.unit = unit;
    this.table = table;
    this.first = first;
    this.end = last + 1;
    this.inTime = inTime;
    this.limit = mostInRequest();
  }

  private int mostInRequest() {
    return table.holdsBits() ? 2000 : 125;
  }

  /** Tries an address, and if it can be read, finds the range around it. */
  void sample(int address) {
    if (lacking
        || address < first
        || address >= end
        || tried.get(address)
        || readable.get(address)) {
      return;
    }
    tried.set(address);
    if (reads(address, 1)) {
      explore(address, 1);
      return;
    }
    // Some devices refuse half of a value.
    for (int pair = address; !table.holdsBits() && pair <= address + 1 && pair + 2 <= end; pair++) {
      if (!lacking && !triedAsPair.get(pair) && !readable.get(pair + 1)) {
        triedAsPair.set(pair);
        if (reads(pair, 2)) {
          inPairs = true;
          explore(pair, 2);
          return;
        }
      }
    }
  }

  private void explore(int address, int size) {
    step = size;
    grow(address + size, true);
    grow(address, false);
    int from = readable.previousClearBit(address) + 1;
    int wanted = Math.min(limit, readable.nextClearBit(from) - from) / step;
    if (largest < wanted * step && longest(from, true, wanted) < wanted) {
      limit = largest;
    }
  }

  private void grow(int edge, boolean upwards) {
    for (int at = edge, cutTo = 0; at != (upwards ? end : first); ) {
      if (!inTime.getAsBoolean()) {
        cutShort = true;
        return;
      }
      int room = upwards ? end - at : at - first;
      int wanted = Math.min(limit, room) / step;
      int size = step * longest(at, upwards, wanted);
      if (size == 0) {
        return;
      }
      // The read before was cut short, though the range went on.
      limit = cutTo > 0 && cutTo >= largest ? cutTo : limit;
      cutTo = size < wanted * step ? size : 0;
      at += upwards ? size : -size;
    }
  }

  /** Returns the most steps that one request reads from an edge. */
  private int longest(int edge, boolean upwards, int most) {
    IntPredicate works = steps -> reads(upwards ? edge : edge - steps * step, steps * step);
    if (most == 0 || works.test(most)) {
      return most;
    }
    int good = 0;
    for (int bad = most, next = 1; next < bad && next > good; next = (good + bad) / 2) {
      if (works.test(next)) {
        good = next;
      } else {
        bad = next;
      }
    }
    return good;
  }

  private boolean reads(int address, int count) {
    try {
      Request<?> request =
          switch (table) {
            case COILS -> Requests.readCoils(address, count);
            case DISCRETE_INPUTS -> Requests.readDiscreteInputs(address, count);
            case HOLDING_REGISTERS -> Requests.readHoldingRegisters(address, count);
            case INPUT_REGISTERS -> Requests.readInputRegisters(address, count);
          };
      unit.send(request);
      readable.set(address, address + count);
      largest = Math.max(largest, count);
      return true;
    } catch (DeviceException e) {
      // Some devices say this of an address too.
      lacking =
          e.code() == ExceptionCode.ILLEGAL_FUNCTION
              && readable.isEmpty()
              && ++unknownFunctions > (table.holdsBits() ? PROOF_OF_LACK : 3 * PROOF_OF_LACK);
      otherwiseRefused |= e.code() != ExceptionCode.ILLEGAL_FUNCTION;
      unanswered += e.code() > ExceptionCode.SERVER_DEVICE_FAILURE ? 1 : 0;
    } catch (ModbusException e) {
      unanswered++;
      slow |= count > 2;
      if (e instanceof LinkException) {
        unit.master().awaitConnected(Duration.ofSeconds(10));
      }
    }
    return false;
  }

  int unanswered() {
    return unanswered;
  }

  /** Returns what was found, in words. */
  String result() {
    if (readable.isEmpty()) {
      return lacking || (unknownFunctions > 0 && !otherwiseRefused)
          ? "not supported"
          : "none found";
    }
    StringJoiner ranges = new StringJoiner(", ");
    for (int from = readable.nextSetBit(0);
        from >= 0;
        from = readable.nextSetBit(readable.nextClearBit(from))) {
      int last = readable.nextClearBit(from) - 1;
      ranges.add(last == from ? String.valueOf(from) : from + "-" + last);
    }
    return ranges
        + (cutShort ? " and maybe on" : "")
        + "; "
        + (largest >= limit && !slow ? "at most " : "at least ")
        + largest
        + " in a request"
        + (inPairs ? ", some only in pairs" : "");
  }
}
