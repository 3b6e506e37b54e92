package io.typedmodbus.link.wire;

import java.net.SocketTimeoutException;

/** Hears, once, how an attempt to open or to secure a wire has ended. */
public interface Opening {
  void opened(Wire wire);

  /** The cause is a {@link SocketTimeoutException} if the time ran out. Nothing is left open. */
  void failed(Throwable cause);
}
