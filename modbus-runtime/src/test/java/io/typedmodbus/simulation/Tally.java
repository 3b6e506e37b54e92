package io.typedmodbus.simulation;

import java.util.Locale;

/** What happened in some runs. */
final class Tally {
  long calls;
  long right;
  long failed;
  long undetectable;
  long rounds;
  long faults;
  long requests;

  synchronized Tally add(Tally other) {
    calls += other.calls;
    right += other.right;
    failed += other.failed;
    undetectable += other.undetectable;
    rounds += other.rounds;
    faults += other.faults;
    requests += other.requests;
    return this;
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "%,d transactions with %,d faults; %,d calls: %,d right, %,d failed, %,d undetectable; %,d"
            + " polls",
        requests,
        faults,
        calls,
        right,
        failed,
        undetectable,
        rounds);
  }
}
