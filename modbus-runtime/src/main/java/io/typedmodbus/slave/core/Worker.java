package io.typedmodbus.slave.core;

import io.typedmodbus.frame.FrameParser;

/** Carries out the requests of one connection or line, one at a time. */
public interface Worker {
  /** Returns the parser for that connection's requests. */
  FrameParser parser();

  /** Calls {@link Job#classify} on a request that has just arrived. It runs no user's code. */
  void classify(Job job);

  /**
   * Carries a request out, which may block, and returns true with its reply in the job. Or it
   * returns false, and runs {@code resume} once it wants to be called again with the same job.
   */
  boolean serve(Job job, Runnable resume);

  /** Takes back the request that {@link #serve} left unfinished, if it has not been sent on. */
  void withdraw();
}
