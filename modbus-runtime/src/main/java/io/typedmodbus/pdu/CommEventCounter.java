package io.typedmodbus.pdu;

/** The result of function 0x0B. Immutable. */
public final class CommEventCounter {
  private final int status;
  private final int eventCount;

  CommEventCounter(int status, int eventCount) {
    this.status = status;
    this.eventCount = eventCount;
  }

  /** Returns 0xFFFF while the device is busy with an earlier command, else 0. */
  public int status() {
    return status;
  }

  /** Returns the requests that the device completed without an exception, modulo 65536. */
  public int eventCount() {
    return eventCount;
  }

  @Override
  public String toString() {
    return "status " + status + ", " + eventCount + " events";
  }
}
