package io.typedmodbus.slave;

/** A running slave's hold on its link. */
interface Endpoint extends AutoCloseable {
  /** Returns the bound port, or -1 if the link has none. */
  int port();

  int connections();

  @Override
  void close();
}
