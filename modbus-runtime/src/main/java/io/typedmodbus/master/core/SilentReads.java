package io.typedmodbus.master.core;

import io.typedmodbus.pdu.Request;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The reads that one unit has left unanswered. Some firmware stays silent for addresses that it
 * lacks, so a read rests by itself once it has been silent twice while its unit answered others.
 */
final class SilentReads {
  private static final int MOST_KEPT = 64;

  static final class Read {
    final Rest rest = new Rest();
    private final long key;
    private long silentAt;
    private boolean ignored;

    private Read(long key) {
      this.key = key;
    }

    /** Returns whether the unit is known to ignore it. */
    boolean isIgnored() {
      return ignored;
    }

    boolean wasSilentSince(long time) {
      return silentAt > time;
    }
  }

  // The one that was silent last is at the end.
  private final List<Read> reads = new ArrayList<>(0);
  private byte[] pdu = {};

  @Nullable Read find(Request<?> request) {
    if (reads.isEmpty() || request.isWrite()) {
      return null;
    }
    long key = keyOf(request);
    for (int i = 0; i < reads.size(); i++) {
      if (reads.get(i).key == key) {
        return reads.get(i);
      }
    }
    return null;
  }

  /** Requests of up to seven bytes, as the usual reads are, have a key each. */
  private long keyOf(Request<?> request) {
    pdu = pdu.length < request.length() ? new byte[request.length()] : pdu;
    long key = 0;
    for (int i = 0, length = request.encode(pdu, 0); i < length; i++) {
      key = 257 * key + (pdu[i] & 0xFF);
    }
    return key;
  }

  void answered(Request<?> request) {
    Read read = find(request);
    if (read != null) {
      reads.remove(read);
    }
  }

  /** Hears of a silence, and returns whether the unit has answered since this read's last one. */
  boolean wasSilent(Call call, long unitAnsweredAt, long longestRest, long now) {
    Read read = find(call.request);
    boolean blamed = read != null && !read.wasSilentSince(unitAnsweredAt);
    if (read == null) {
      read = new Read(keyOf(call.request));
    }
    reads.remove(read);
    if (reads.size() == MOST_KEPT) {
      reads.remove(0);
    }
    reads.add(read);
    read.silentAt = now;
    read.ignored |= blamed;
    if (blamed) {
      read.rest.begin(call.wasted, longestRest, now);
    }
    return blamed;
  }

  long countSilentSince(long time) {
    return reads.stream().filter(read -> read.wasSilentSince(time)).count();
  }
}
