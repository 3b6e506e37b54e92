package io.typedmodbus;

/**
 * Live totals of a master or a slave since it opened. Thread-safe. Only the library implements
 * this, and may add methods.
 */
public interface Counters {
  /** Returns the requests that a master sent, repeats included, or a slave received. */
  long requests();

  /** Returns the replies that a master awaited in vain, or the peers that a slave timed out. */
  long timeouts();

  /** Returns the runs of received bytes that failed a CRC or LRC. */
  long crcErrors();

  /** Returns the exception replies that a master received or a slave sent. */
  long exceptions();

  /** Returns how often the link was opened again after it was lost. */
  long reconnects();
}
