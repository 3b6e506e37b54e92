package io.typedmodbus.slave.core;

/**
 * The memory that all connections of one slave may take together, in estimated bytes. Requests that
 * are read ahead get only half of it, so that they leave room for new connections.
 */
public final class Budget {
  private final long limit;
  private long forConnections;
  private long forReadingAhead;

  public Budget(long limit) {
    this.limit = limit;
  }

  public long limit() {
    return limit;
  }

  public boolean hasRoomForConnection(long bytes) {
    return forConnections + forReadingAhead + bytes <= limit;
  }

  /** Counts a connection's bytes, or with a negative number gives them back. */
  public void addConnection(long bytes) {
    forConnections += bytes;
  }

  /** After a pause, reading ahead shows who has left meanwhile, and may take all the room. */
  boolean hasRoomToReadAhead(long bytes, boolean afterPause) {
    return (afterPause || forReadingAhead + bytes <= limit / 2) && hasRoomForConnection(bytes);
  }

  /**
   * Counts the bytes of requests that are read ahead, or with a negative number gives them back.
   */
  void addReadAhead(long bytes) {
    forReadingAhead += bytes;
  }
}
