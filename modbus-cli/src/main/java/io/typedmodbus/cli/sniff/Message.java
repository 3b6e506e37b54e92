package io.typedmodbus.cli.sniff;

import java.nio.ByteBuffer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A request or a reply that was heard.
 *
 * @param when a time, or a line of a log
 * @param pdu from the function code on
 */
public record Message(String when, int transactionId, int unit, ByteBuffer pdu) {
  int function() {
    return byteAt(0) & 0x7F;
  }

  boolean isException() {
    return byteAt(0) > 0x7F;
  }

  /** Returns -1 past the end. */
  int byteAt(int index) {
    return index < pdu.limit() ? pdu.get(index) & 0xFF : -1;
  }

  int wordAt(int index) {
    return index + 1 < pdu.limit() ? pdu.getChar(index) : -1;
  }

  /** Returns whether this is as long as a request of its function must be, where that is known. */
  boolean mayBeRequest() {
    int length = pdu.limit();
    return !isException()
        && switch (function()) {
          case 1, 2, 3, 4 ->
              length == 5 && wordAt(3) > 0 && wordAt(3) <= (function() < 3 ? 2000 : 125);
          case 5, 6 -> length == 5 || length == 7;
          case 15, 16 -> length > 6 && length == 6 + byteAt(5);
          case 22 -> length == 7;
          case 23 -> length > 10 && length == 10 + byteAt(9);
          default -> true;
        };
  }

  /** Returns whether this has the shape of the reply to a request. */
  boolean answers(Message request) {
    if (unit != request.unit
        || transactionId != request.transactionId
        || function() != request.function()) {
      return false;
    }
    int length = pdu.limit();
    int count = request.wordAt(3);
    return isException()
        ? length == 2
        : switch (function()) {
          case 1, 2 -> length == 2 + byteAt(1) && byteAt(1) == (count + 7) / 8;
          // An Enron register has four bytes.
          case 3, 4, 23 ->
              length == 2 + byteAt(1) && (byteAt(1) == 2 * count || byteAt(1) == 4 * count);
          case 5, 6, 22 -> pdu.equals(request.pdu);
          case 15, 16 -> length == 5 && wordAt(1) == request.wordAt(1) && wordAt(3) == count;
          default -> true;
        };
  }

  String hex(int from) {
    return IntStream.range(from, pdu.limit())
        .mapToObj(i -> "%02X".formatted(byteAt(i)))
        .collect(Collectors.joining(" "));
  }
}
