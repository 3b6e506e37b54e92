package io.typedmodbus.master;

/**
 * Where a master's link stands. On a socket, a master reads only while it has calls, so it notices
 * a loss at the next call.
 */
public enum ConnectionState {
  /** An attempt to open the link is under way; calls wait for it. */
  CONNECTING,
  /** The link is open. */
  CONNECTED,
  /** The link is down, and will be tried again; calls fail at once unless that is very soon. */
  DISCONNECTED,
  /** The master was closed. */
  CLOSED
}
