package io.typedmodbus.master.core;

import io.typedmodbus.link.line.Line;

/**
 * A time in which something silent is not asked. It starts short, and triples with each silence.
 */
final class Rest {
  private static final int GROWTH = 3;

  private long length;
  private long until = Line.LONG_AGO;

  /** Begins the next rest. The first lasts as long as the silence did. */
  void begin(long wasted, long longest, long now) {
    length = Math.min(longest, Math.max(wasted, GROWTH * length));
    until = now + length;
  }

  long until() {
    return until;
  }

  /** Ends this rest early. The next one is still longer. */
  void cutShort() {
    until = Line.LONG_AGO;
  }

  boolean wasCutShort() {
    return until == Line.LONG_AGO;
  }

  void reset() {
    length = 0;
    cutShort();
  }
}
