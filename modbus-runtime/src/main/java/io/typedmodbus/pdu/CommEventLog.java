package io.typedmodbus.pdu;

import io.typedmodbus.pdu.internal.Bytes;
import java.util.Arrays;

/** The result of function 0x0C. Immutable. */
public final class CommEventLog {
  private final CommEventCounter counter;
  private final int messageCount;
  private final byte[] events;

  CommEventLog(byte[] pdu, int at, int length) {
    counter = new CommEventCounter(Bytes.u16(pdu, at + 2), Bytes.u16(pdu, at + 4));
    messageCount = Bytes.u16(pdu, at + 6);
    events = Arrays.copyOfRange(pdu, at + 8, at + length);
  }

  /** Returns the status and the event count, as function 0x0B gives them. */
  public CommEventCounter counter() {
    return counter;
  }

  /** Returns the messages that the device saw on its bus, modulo 65536. */
  public int messageCount() {
    return messageCount;
  }

  /** Returns up to 64 event bytes, the newest first. */
  public byte[] events() {
    return events.clone();
  }

  @Override
  public String toString() {
    return counter + ", " + messageCount + " messages, log " + Bytes.hex(events, 0, events.length);
  }
}
