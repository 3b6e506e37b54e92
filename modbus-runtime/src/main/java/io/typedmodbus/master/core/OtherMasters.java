package io.typedmodbus.master.core;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.frame.FrameParser;
import io.typedmodbus.frame.Framing;
import io.typedmodbus.link.line.Inbox;
import io.typedmodbus.pdu.Request;
import io.typedmodbus.pdu.Requests;
import io.typedmodbus.pdu.internal.Bytes;
import io.typedmodbus.pdu.internal.Functions;
import io.typedmodbus.pdu.internal.PduLengths;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Finds the requests of a second master among the bytes that were no reply. The reply to such a
 * request would otherwise pass for the reply to ours.
 */
final class OtherMasters implements Inbox.Skips {
  private static final int MOST_BYTES = 512;
  private static final int RTU_OVERHEAD = 3;

  record Heard(int unit, Request<?> request) {}

  private final MasterSettings settings;
  private final PduLengths lengths;
  private final Queue<Heard> heard = new ArrayDeque<>(0);
  private byte[] skipped = {};
  private int lastUnit;
  private @Nullable Request<?> lastSent;

  OtherMasters(MasterSettings settings) {
    this.settings = settings;
    this.lengths = new PduLengths(settings.vendorFunctions());
  }

  /** Hears our own request, which is only an echo if it comes back. */
  void sending(Call call) {
    lastUnit = call.unit();
    lastSent = call.request;
  }

  int lastUnit() {
    return lastUnit;
  }

  Request<?> lastSent() {
    return requireNonNull(lastSent);
  }

  /** An RTU parser for replies skips a request, perhaps in several pieces. */
  @Override
  public void skipped(byte[] bytes, int at, int length) {
    if (settings.line().framing() != Framing.RTU) {
      return;
    }
    int known = skipped.length;
    byte[] all = Arrays.copyOf(skipped, known + length);
    System.arraycopy(bytes, at, all, known, length);
    int used = 0;
    for (int start = 0; start + RTU_OVERHEAD < all.length; start++) {
      int pduLength = lengths.ofRequest(all, start + 1, all.length - start - 1);
      int end = start + pduLength + RTU_OVERHEAD;
      if (pduLength > 0 && end > known && end <= all.length && isFrame(all, start, end)) {
        note(Bytes.u8(all, start), Arrays.copyOfRange(all, start + 1, end - 2));
        used = end;
        start = end - 1;
      }
    }
    skipped = Arrays.copyOfRange(all, Math.max(used, all.length - MOST_BYTES), all.length);
  }

  private boolean isFrame(byte[] bytes, int start, int end) {
    byte[] pdu = Arrays.copyOfRange(bytes, start + 1, end - 2);
    byte[] frame = new byte[end - start];
    settings.line().encode(0, Bytes.u8(bytes, start), pdu, pdu.length, frame, 0);
    return Arrays.equals(frame, 0, frame.length, bytes, start, end);
  }

  /** Hears a whole frame that answers no request of ours. Returns whether it is a request. */
  boolean isRequest(FrameParser frame) {
    int length = frame.pduLength();
    // What can be a reply as well, such as function 06, is more likely to be a duplicate.
    return lengths.ofRequest(frame.pdu(), 0, length) == length
        && lengths.ofResponse(frame.pdu(), 0, length) != length
        && note(frame.unit(), Arrays.copyOf(frame.pdu(), length));
  }

  private boolean note(int unit, byte[] pdu) {
    boolean echo =
        unit == lastUnit && lastSent != null && Arrays.equals(SameRequest.bytes(lastSent), pdu);
    return !echo
        && unit != 0
        && pdu.length <= Functions.MAX_PDU
        && heard.add(new Heard(unit, Requests.raw(pdu)));
  }

  /** Returns the oldest request that has not been taken yet, or null. */
  @Nullable Heard next() {
    return heard.poll();
  }
}
